//! Closing subpaths, and joining separate strokes into loops.

use common::geometry::distance;

use super::super::piece::{self, Piece};

/// Drawing programs round their numbers, so ends that are meant to meet may miss by this share of a shape's size.
const GAP: f64 = 5e-5;

/// A subpath as it is filled: with a line back to its start, unless it is there already.
pub fn closed(mut pieces: Vec<Piece>) -> Vec<Piece> {
    let gap = GAP * piece::bounds(&pieces).diameter();
    if pieces.len() > 1 {
        pieces.pop_if(|last| last.is_straight() && distance(last.ends[0], last.ends[1]) <= gap);
    }
    let Some(start) = pieces.first().map(|first| first.ends[0]) else { return pieces };
    let last = pieces.len() - 1;
    match pieces[last].ends[1] {
        end if distance(start, end) <= gap => pieces[last].ends[1] = start,
        end => pieces.push(Piece::line([end, start])),
    }
    pieces
}

/// The loops that the strokes make when they are put end to end, and the number of strokes that are in none.
pub fn joined(mut strokes: Vec<Vec<Piece>>) -> (Vec<Vec<Piece>>, usize) {
    strokes.retain(|stroke| !stroke.is_empty());
    strokes.reverse();
    let gap = GAP * piece::bounds(strokes.iter().flatten()).diameter();
    let ends = |stroke: &[Piece]| [stroke[0].ends[0], stroke[stroke.len() - 1].ends[1]];
    let is_closed = |stroke: &[Piece]| distance(ends(stroke)[0], ends(stroke)[1]) <= gap;
    let (mut loops, mut open) = (Vec::new(), 0);
    while let Some(mut chain) = strokes.pop() {
        let mut count = 1;
        while !is_closed(&chain) {
            let is_at_end = |point| distance(point, ends(&chain)[1]) <= gap;
            let continues = |stroke: &Vec<Piece>| ends(stroke).into_iter().any(is_at_end) && !is_closed(stroke);
            let Some(place) = strokes.iter().rposition(continues) else { break };
            let mut next = strokes.remove(place);
            if !is_at_end(ends(&next)[0]) {
                next = next.iter().rev().map(Piece::reversed).collect();
            }
            next[0].ends[0] = ends(&chain)[1];
            chain.extend(next);
            count += 1;
        }
        if is_closed(&chain) { loops.push(closed(chain)) } else { open += count }
    }
    (loops, open)
}
