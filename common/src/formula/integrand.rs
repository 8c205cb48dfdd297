//! Formulas that have [`Input`]s, as the integrands of a weak form do.

use std::f64::consts::TAU;

use super::graph::{Graph, Id, Node};
use super::input::{Input, Operand, Role, Side};
use super::operation::{Binary, Relation, Unary};
use super::{Body, Formula, Variables, derivative};

impl Formula {
    pub fn input(input: Input) -> Self {
        let node = match input {
            Input::Coordinate(0) => Node::X,
            Input::Coordinate(1) => Node::Y,
            _ => Node::Input(input),
        };
        Self { field: "".into(), variables: Variables::Line, body: Body::derived(vec![node]) }
    }

    /// Everything that the formula depends on, each once and in order.
    pub fn inputs(&self) -> Vec<Input> {
        let of_node = |node: &Node| match *node {
            Node::X => [Some(Input::Coordinate(0)), None],
            Node::Y => [Some(Input::Coordinate(1)), None],
            Node::R | Node::Theta => [Some(Input::Coordinate(0)), Some(Input::Coordinate(1))],
            Node::Input(input) => [Some(input), None],
            _ => [None; 2],
        };
        let mut inputs: Vec<Input> = self.body.nodes.iter().flat_map(of_node).flatten().collect();
        inputs.sort_unstable();
        inputs.dedup();
        inputs
    }

    /// The derivative with respect to one operand, with all else held fixed.
    pub fn partial(&self, operand: Operand) -> Self {
        let nodes = derivative::derivative(&self.body.nodes, derivative::Variable::Operand(operand));
        Self { body: Body::derived(nodes), ..self.clone() }
    }

    /// The limit at a face from one side.
    pub fn on(&self, side: Side) -> Self {
        let (mut graph, may_jump) = (Graph::default(), self.may_jump());
        let [x, y] = [0, 1].map(|axis| graph.insert(Node::Input(Input::Inside(side, axis))));
        let mut new: Vec<Id> = Vec::with_capacity(self.body.nodes.len());
        for &node in &self.body.nodes {
            new.push(match node {
                Node::Input(Input::Operand(operand)) => {
                    graph.insert(Node::Input(Input::Operand(Operand { side: operand.side.or(Some(side)), ..operand })))
                }
                Node::X if may_jump => x,
                Node::Y if may_jump => y,
                Node::Input(Input::Coordinate(axis)) if may_jump => {
                    graph.insert(Node::Input(Input::Inside(side, axis)))
                }
                Node::R if may_jump => {
                    let square = graph.sum_of_squares(x, y);
                    graph.unary(Unary::Sqrt, square)
                }
                Node::Theta if may_jump => {
                    let (angle, zero) = (graph.binary(Binary::Atan2, y, x), graph.constant(0.0));
                    let is_negative = graph.binary(Binary::Compare(Relation::Less), angle, zero);
                    let turned = graph.shift(TAU, angle);
                    graph.choose(is_negative, turned, angle)
                }
                _ => graph.insert(node.renumbered(&new)),
            });
        }
        Self { body: Body::derived(graph.finish(new[new.len() - 1])), ..self.clone() }
    }

    /// Whether the formula is linear in the function of this role, with no term that lacks it. Zero is.
    pub fn is_linear_in(&self, role: Role) -> bool {
        #[derive(Clone, Copy, PartialEq)]
        enum Degree {
            Zero,
            Free,
            Linear,
            Other,
        }
        use Degree::{Free, Linear, Other, Zero};
        let sum = |a, b| match (a, b) {
            (Zero, either) | (either, Zero) => either,
            _ if a == b => a,
            _ => Other,
        };
        let mut degrees: Vec<Degree> = Vec::with_capacity(self.body.nodes.len());
        for &node in &self.body.nodes {
            let is_free = |id: Id| matches!(degrees[id], Zero | Free);
            degrees.push(match node {
                Node::Input(Input::Operand(operand)) if operand.role == role => Linear,
                _ if node.value() == Some(0.0) => Zero,
                _ if node.operands().all(is_free) => Free,
                Node::Binary(Binary::Add | Binary::Sub, a, b) => sum(degrees[a], degrees[b]),
                Node::Binary(Binary::Mul | Binary::Chain | Binary::Div, a, b) if is_free(b) => degrees[a],
                Node::Binary(Binary::Mul | Binary::Chain, a, b) if is_free(a) => degrees[b],
                Node::If(condition, yes, no) if is_free(condition) => sum(degrees[yes], degrees[no]),
                _ => Other,
            });
        }
        matches!(degrees.last(), Some(Zero | Linear))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formula::{Scope, Tape};

    const U: Operand = Operand { role: Role::Trial, side: None, component: 0, derivative: [0; 3] };

    fn parse(text: &str) -> Formula {
        Formula::parse(text, "f", &Scope { variables: Variables::Plane, parameters: &Default::default() }).unwrap()
    }

    #[test]
    fn a_derivative_in_space_reaches_the_operands_and_a_partial_one_finds_their_coefficients() {
        let slope = (parse("x^2 y") * Formula::input(Input::Operand(U))).derivative(0);
        assert_eq!(slope.partial(U).at([3.0, 5.0]), 30.0);
        assert_eq!(slope.partial(Operand { derivative: [1, 0, 0], ..U }).at([3.0, 5.0]), 45.0);
        assert_eq!(parse("r^3 + theta").derivative(2).as_constant(), Some(0.0));
    }

    #[test]
    fn linearity_is_read_from_the_operations() {
        let (u, g) = (Formula::input(Input::Operand(U)), parse("sin(x)"));
        for linear in [&g * &u - u.derivative(1), &u / &g, Formula::constant(0.0)] {
            assert!(linear.is_linear_in(Role::Trial));
        }
        for other in [&u * &u, &u + &g, &g / &u, u.abs(), &u * u.derivative(0), g.clone()] {
            assert!(!other.is_linear_in(Role::Trial));
        }
    }

    #[test]
    fn each_side_of_a_face_reads_its_own_side_of_a_jump() {
        let formula = parse("if(r < 1, 2, 5) + theta");
        let tape = Tape::of(&[formula.on(Side::Plus), formula.on(Side::Minus)]);
        let input = |input| match input {
            Input::Inside(Side::Plus, 0) => &[0.999][..],
            Input::Inside(Side::Minus, 0) => &[1.001],
            Input::Inside(Side::Plus, 1) => &[1e-20],
            _ => &[-1e-20],
        };
        let mut values = [0.0; 2];
        assert!(tape.eval(&input, &mut values, &mut Vec::new()));
        assert_eq!(values, [2.0, 5.0 + TAU]);
    }
}
