//! Formulas compiled to one list of steps. Each step runs over a whole chunk of points, in a loop that vectorises.
//!
//! A step that may have lost its value to overflow gives NaN. Each point whose result is not finite is then evaluated
//! again with an extended exponent.

use super::extended::Extended;
use super::graph::{Graph, Id, Node};
use super::input::Input;
use super::operation::{Binary, Unary, choose, polar_angle};
use super::trigonometry::Wave;

/// Points in a chunk: enough to hide the cost of choosing a step, few enough for the registers to stay in cache.
const CHUNK: usize = 128;

/// Compiled formulas: their operations in the order in which they are evaluated. What they share is evaluated once.
#[derive(Debug)]
pub struct Tape {
    /// Each node, with the register that it writes. Its operands are registers too.
    steps: Vec<(Node, usize)>,
    /// The first registers hold the constants.
    constants: Vec<f64>,
    registers: usize,
    results: Vec<usize>,
}

/// The values of an input at all the points. An input with none is 0.
type Inputs<'a> = dyn Fn(Input) -> &'a [f64] + 'a;

impl Tape {
    pub(super) fn compile<'a>(formulas: impl IntoIterator<Item = &'a [Node]>) -> Self {
        let mut graph = Graph::default();
        let roots: Vec<Id> = formulas.into_iter().map(|nodes| graph.import(&with_cheap_powers(nodes))).collect();
        let nodes = graph.into_nodes();
        let mut last_use = vec![None; nodes.len()];
        for (id, node) in nodes.iter().enumerate() {
            node.operands().for_each(|operand| last_use[operand] = Some(id));
        }
        roots.iter().for_each(|&root| last_use[root] = None);
        let constants: Vec<f64> = nodes.iter().filter_map(|node| node.value()).collect();
        let (mut steps, mut register_of, mut free) = (Vec::new(), Vec::new(), Vec::new());
        let (mut next_constant, mut registers) = (0, constants.len());
        for (id, node) in nodes.iter().enumerate() {
            if node.value().is_some() {
                register_of.push(next_constant);
                next_constant += 1;
                continue;
            }
            // Taken before the operands are freed, so that no step writes what it reads.
            let target = free.pop().unwrap_or(registers);
            registers = registers.max(target + 1);
            steps.push((node.renumbered(&register_of), target));
            register_of.push(target);
            for operand in node.operands() {
                if last_use[operand].take_if(|last| *last == id).is_some() && nodes[operand].value().is_none() {
                    free.push(register_of[operand]);
                }
            }
        }
        Self { steps, constants, registers, results: roots.iter().map(|&root| register_of[root]).collect() }
    }

    /// The first formula at a point of space. Any other input is 0.
    pub(super) fn at(&self, point: [f64; 3]) -> f64 {
        let input = |input| if let Input::Coordinate(axis) = input { point[usize::from(axis)] } else { 0.0 };
        let (mut few, mut many) = ([0.0; 32], Vec::new());
        let values = few.get_mut(..self.registers).unwrap_or_else(|| {
            many.resize(self.registers, 0.0);
            &mut many
        });
        values[..self.constants.len()].copy_from_slice(&self.constants);
        for &(node, target) in &self.steps {
            values[target] = match node {
                Node::Unary(function, a) => finite(function.apply(values[a])),
                Node::Binary(Binary::Div, a, b) => quotient(values[a], values[b]),
                Node::Binary(Binary::Add, a, b) => values[a] + values[b],
                Node::Binary(Binary::Sub, a, b) => values[a] - values[b],
                Node::Binary(Binary::Mul, a, b) => values[a] * values[b],
                Node::Binary(operation, a, b) => finite(operation.apply(values[a], values[b])),
                Node::If(condition, yes, no) => choose(values[condition], values[yes], values[no]),
                _ => leaf(node, input),
            };
        }
        let result = self.results[0];
        if values[result].is_finite() { values[result] } else { self.extended_at(&input, result) }
    }

    #[cold]
    fn extended_at(&self, input: &dyn Fn(Input) -> f64, result: usize) -> f64 {
        let mut values: Vec<Extended> = self.constants.iter().map(|&value| value.into()).collect();
        values.resize(self.registers, 0.0.into());
        for &(node, target) in &self.steps {
            values[target] = node.apply(|id| Some(values[id])).unwrap_or_else(|| leaf(node, input).into());
        }
        values[result].rounded()
    }

    /// Fills `out` with the values of each formula in turn at all the points, and says whether they are all finite.
    /// `memory` starts empty, and can be used again with the same tape.
    pub fn eval<'a>(&self, inputs: &Inputs<'a>, out: &mut [f64], memory: &mut Vec<f64>) -> bool {
        if out.is_empty() {
            return true;
        }
        let points = out.len() / self.results.len();
        let width = points.min(CHUNK);
        if memory.len() != self.registers * width {
            memory.resize(self.registers * width, 0.0);
            memory.chunks_mut(width).zip(&self.constants).for_each(|(register, &value)| register.fill(value));
        }
        let mut are_finite = true;
        for start in (0..points).step_by(width) {
            let count = width.min(points - start);
            let input = |input| inputs(input).get(start..start + count).unwrap_or(&[0.0; CHUNK][..count]);
            for &(node, target) in &self.steps {
                let (before, rest) = memory.split_at_mut(target * width);
                let (values, after) = rest.split_at_mut(width);
                let (before, after) = (&*before, &*after);
                let read = |register: usize| match register.checked_sub(target + 1) {
                    Some(index) => &after[index * width..][..count],
                    None => &before[register * width..][..count],
                };
                run(node, input, read, &mut values[..count]);
            }
            for (out, &result) in out.chunks_mut(points).zip(&self.results) {
                let out = &mut out[start..start + count];
                out.copy_from_slice(&memory[result * width..][..count]);
                // With no early exit, this loop vectorises.
                if !out.iter().fold(true, |finite, value| finite & (value.abs() <= f64::MAX)) {
                    for (i, value) in out.iter_mut().enumerate().filter(|(_, value)| !value.is_finite()) {
                        *value = self.extended_at(&|which| input(which)[i], result);
                        are_finite &= value.is_finite();
                    }
                }
            }
        }
        are_finite
    }
}

const X: Input = Input::Coordinate(0);
const Y: Input = Input::Coordinate(1);

fn leaf(node: Node, input: impl Fn(Input) -> f64) -> f64 {
    match node {
        Node::X => input(X),
        Node::Y => input(Y),
        Node::R => radius(input(X), input(Y)),
        Node::Theta => polar_angle(input(X), input(Y)),
        Node::Input(which) => input(which),
        _ => node.value().unwrap_or(f64::NAN),
    }
}

/// NaN in place of infinity, which a later step could turn into a wrong finite number.
#[inline(always)]
fn finite(value: f64) -> f64 {
    if value.is_finite() { value } else { f64::NAN }
}

/// a/b, or NaN if b may have overflowed or underflowed.
#[inline(always)]
fn quotient(a: f64, b: f64) -> f64 {
    a / if (b.abs() >= f64::MIN_POSITIVE) & (b.abs() <= f64::MAX) { b } else { f64::NAN }
}

/// The cheap operations get loops of their own, with nothing to decide inside.
fn run<'a, 'b>(node: Node, input: impl Fn(Input) -> &'a [f64], read: impl Fn(usize) -> &'b [f64], out: &mut [f64]) {
    match node {
        Node::Constant(bits) => out.fill(f64::from_bits(bits)),
        Node::X => out.copy_from_slice(input(X)),
        Node::Y => out.copy_from_slice(input(Y)),
        Node::R => zip(input(X), input(Y), out, radius),
        Node::Theta => zip(input(X), input(Y), out, polar_angle),
        Node::Input(which) => out.copy_from_slice(input(which)),
        Node::Unary(Unary::Sin, a) => Wave::Sine.eval(read(a), out),
        Node::Unary(Unary::Cos, a) => Wave::Cosine.eval(read(a), out),
        Node::Unary(Unary::Sqrt, a) => map(read(a), out, |a| finite(a.sqrt())),
        Node::Unary(Unary::Abs, a) => map(read(a), out, |a| finite(a.abs())),
        Node::Unary(function, a) => map(read(a), out, |a| finite(function.apply(a))),
        Node::Binary(Binary::Add, a, b) => zip(read(a), read(b), out, |a, b| a + b),
        Node::Binary(Binary::Sub, a, b) => zip(read(a), read(b), out, |a, b| a - b),
        Node::Binary(Binary::Mul, a, b) => zip(read(a), read(b), out, |a, b| a * b),
        Node::Binary(Binary::Div, a, b) => zip(read(a), read(b), out, quotient),
        Node::Binary(operation, a, b) => zip(read(a), read(b), out, |a, b| finite(operation.apply(a, b))),
        Node::If(condition, yes, no) => {
            for (((out, &condition), &yes), &no) in out.iter_mut().zip(read(condition)).zip(read(yes)).zip(read(no)) {
                *out = choose(condition, yes, no);
            }
        }
    }
}

fn map(a: &[f64], out: &mut [f64], f: impl Fn(f64) -> f64) {
    out.iter_mut().zip(a).for_each(|(out, &a)| *out = f(a));
}

fn zip(a: &[f64], b: &[f64], out: &mut [f64], f: impl Fn(f64, f64) -> f64) {
    out.iter_mut().zip(a).zip(b).for_each(|((out, &a), &b)| *out = f(a, b));
}

fn radius(x: f64, y: f64) -> f64 {
    (x * x + y * y).sqrt()
}

/// Whole and half powers become products and square roots, which cost a small part of `powf`.
fn with_cheap_powers(nodes: &[Node]) -> Vec<Node> {
    let mut graph = Graph::default();
    let mut new: Vec<Id> = Vec::with_capacity(nodes.len());
    for node in nodes {
        let node = node.renumbered(&new);
        new.push(match node {
            Node::Binary(Binary::Pow, base, exponent) => match graph.value(exponent) {
                Some(power) if power.abs() <= 64.0 && power % 0.5 == 0.0 => {
                    half_power(&mut graph, base, (2.0 * power) as i32)
                }
                _ => graph.insert(node),
            },
            _ => graph.insert(node),
        });
    }
    graph.finish(new[nodes.len() - 1])
}

/// base^(halves/2), by repeated squaring.
fn half_power(graph: &mut Graph, base: Id, halves: i32) -> Id {
    let [a, b] = match halves {
        ..0 => {
            let power = half_power(graph, base, -halves);
            return graph.reciprocal(power);
        }
        0 => return graph.constant(1.0),
        1 => return graph.unary(Unary::Sqrt, base),
        2 => return base,
        _ if halves % 4 == 0 => [half_power(graph, base, halves / 2); 2],
        _ => {
            let odd = 2 - halves % 2;
            [half_power(graph, base, halves - odd), half_power(graph, base, odd)]
        }
    };
    graph.binary(Binary::Mul, a, b)
}
