//! The files of the Triangle program: a mesh as `.node` and `.ele`, and an outline as `.poly`.

mod part;
mod poly;
mod sections;

use common::message::{Refusal, msg};

use super::file::File;
use super::groups::Label;
use super::listing::Listing;
use super::outcome::{Geometry, Notes, refuse};
pub use part::Part;
use sections::{Nodes, Poly, Segment};

/// Each `.node` file is read with the files whose names are most like its own.
pub fn read<'a>(files: &[(&'a File<'a>, Part)], notes: &mut Notes) -> Result<Vec<(&'a File<'a>, Geometry)>, Refusal> {
    let (nodes, others): (Vec<_>, Vec<_>) = files.iter().copied().partition(|&(_, part)| part == Part::Node);
    if nodes.is_empty() {
        if let Some((file, _)) = others.iter().find(|(_, part)| *part != Part::Poly) {
            return Err(needs_nodes(file));
        }
        return others.into_iter().map(|(file, _)| Ok((file, outline(file, None, notes)?))).collect();
    }
    let mut sets = vec![Vec::new(); nodes.len()];
    for (file, part) in others {
        sets[file.nearest(nodes.iter().map(|(file, _)| *file)).unwrap_or(0)].push((file, part));
    }
    nodes.into_iter().zip(sets).map(|((file, _), set)| Ok((file, read_set(file, &set, notes)?))).collect()
}

fn read_set(node_file: &File, others: &[(&File, Part)], notes: &mut Notes) -> Result<Geometry, Refusal> {
    let nodes = node_file.read(notes, |notes| sections::whole(node_file.text(), notes, sections::nodes))?;
    let elements: Vec<&File> = others.iter().filter(|(_, part)| *part == Part::Ele).map(|(file, _)| *file).collect();
    let ele_file = match (&elements[..], others) {
        ([file], _) => file,
        ([], [(file, Part::Poly)]) => return outline(file, Some((node_file, nodes)), notes),
        ([], _) => return Err(refuse(msg!("import.needs-ele", file = node_file.title()))),
        (_, _) => {
            let own = node_file.nearest(elements.iter().copied());
            return Err(needs_nodes(elements[usize::from(own == Some(0))]));
        }
    };

    let Nodes { points, numbering, markers } = nodes;
    let mut listing = Listing::with_points(points);
    let mut add = |nodes: &[u64], attribute: Option<f64>| {
        let nodes: Vec<u32> = nodes.iter().map(|&node| numbering.place(node)).collect::<Result<_, _>>()?;
        listing.add_element(&nodes, attribute.map(Label::from))
    };
    ele_file.read(notes, |notes| {
        sections::whole(ele_file.text(), notes, |cursor, notes| sections::elements(cursor, notes, &mut add))
    })?;
    for &(file, part) in others.iter().filter(|(_, part)| *part != Part::Ele) {
        file.read(notes, |notes| {
            for Segment { ends: [a, b], marker } in edges(file, part, notes)? {
                let ends = [numbering.place(a)?, numbering.place(b)?];
                if marker == 0 { listing.plain_edges.push(ends) } else { listing.edges.add(marker, ends)? }
            }
            Ok(())
        })?;
    }
    listing.mark_nodes(&markers)?;
    ele_file.read(notes, |notes| listing.finish(notes)).map(Geometry::Mesh)
}

/// The edges that a further file lists for a mesh.
fn edges(file: &File, part: Part, notes: &mut Notes) -> Result<Vec<Segment>, Refusal> {
    match part {
        Part::Edge => return sections::whole(file.text(), notes, |cursor, _| sections::segments(cursor)),
        // One with vertices of its own is what the mesh was made from, and numbers them in its own way.
        Part::Poly => match sections::whole(file.text(), &mut Notes::new(), sections::poly)? {
            Poly { nodes, segments, .. } if nodes.points.is_empty() => return Ok(segments),
            _ => {}
        },
        _ => {}
    }
    notes.push(msg!("import.not-needed"));
    Ok(Vec::new())
}

fn outline(file: &File, nodes: Option<(&File, Nodes)>, notes: &mut Notes) -> Result<Geometry, Refusal> {
    let mut poly = file.read(notes, |notes| sections::whole(file.text(), notes, sections::poly))?;
    match (poly.nodes.points.is_empty(), nodes) {
        (true, Some((_, nodes))) => poly.nodes = nodes,
        (true, None) => return Err(needs_nodes(file)),
        (false, Some((node_file, _))) => notes.push(node_file.about(msg!("import.not-needed"))),
        (false, None) => {}
    }
    file.read(notes, |notes| poly::geometry(&poly, notes))
}

fn needs_nodes(file: &File) -> Refusal {
    refuse(msg!("import.needs-node", file = file.title()))
}
