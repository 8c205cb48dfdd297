//! Finds where formulas have features that a quadrature rule would miss: a jump, a kink, a layer, a peak or a pole.
//!
//! No sample could show that there is none. So each operation's operand is bounded over a whole polygon, as a linear
//! function and an error (affine arithmetic), and the operation says whether it is smooth over that range.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use super::Formula;
use super::bessel::Bessel;
use super::graph::{Graph, Id, Node};
use super::operation::{Binary, Unary};
use crate::geometry::{Point, add, dot, norm, scale, sub};

/// A curved jump is replaced by chords that stay within this share of the domain's size of it, and of their own length.
const JUMP_PRECISION: [f64; 2] = [4e-6, 8e-3];
/// Features are followed down to these shares of the domain's size. Cutting towards a singularity never ends by itself,
/// and cutting for a layer or a peak does. A quotient may hold either.
const FINEST: f64 = 1e-5;
const FINEST_QUOTIENT: f64 = 1e-8;
const FINEST_LAYER: f64 = 1e-11;
/// Beyond this argument an exponential is negligible, or else so large that only its quotients can matter.
const SATURATED: f64 = 20.0;

/// Several formulas, ready to be examined on one polygon after another.
pub struct Features {
    nodes: Vec<Node>,
    roots: Vec<Id>,
}

/// A convex polygon or a segment, on which to examine formulas.
pub struct Region<'a> {
    pub corners: &'a [Point],
    /// Where its points really are, if it stands for a curved one.
    pub map: Option<&'a dyn Fn(Point) -> Point>,
    /// The length beside which a feature is called fine: about the domain's diameter.
    pub size: f64,
}

/// A line along which to cut a region, so that the formulas become smoother on each part.
#[derive(Clone, Copy, Debug)]
pub struct Cut {
    pub point: Point,
    pub normal: Point,
    /// False if the cause is a huge exponential, whose quotient with another may well be constant.
    pub is_certain: bool,
}

/// A function on the region: `value` + `slope`·(p − centre), to within `error`.
#[derive(Clone, Copy)]
struct Linear {
    value: f64,
    slope: Point,
    error: f64,
    /// The direction in which a shorter region would most reduce the error.
    bend: Point,
}

/// A node's bounds, or the cut that is needed before it can have any.
type Bounded = Result<Linear, Cut>;

impl Features {
    pub fn of(formulas: &[Formula]) -> Self {
        let mut graph = Graph::default();
        let varying = formulas.iter().filter(|formula| formula.as_constant().is_none());
        let roots = varying.map(|formula| graph.import(&formula.body.nodes)).collect::<Vec<_>>();
        Self { nodes: graph.into_nodes(), roots }
    }

    /// Whether the formulas are all constant.
    pub fn is_empty(&self) -> bool {
        self.roots.is_empty()
    }

    /// `None` if every formula is smooth on the scale of the region, or if the region is too small to matter.
    pub fn cut(&self, region: &Region) -> Option<Cut> {
        let polygon = Polygon::new(region);
        let [x, y] = polygon.coordinates(region.map);
        let mut bounds: Vec<Bounded> = Vec::with_capacity(self.nodes.len());
        for &node in &self.nodes {
            bounds.push(match node {
                Node::Constant(bits) => Ok(Linear::constant(f64::from_bits(bits))),
                Node::X => Ok(x),
                Node::Y => Ok(y),
                // Finite element functions and the like are smooth on a cell.
                Node::Input(_) => Ok(Linear::constant(1.0)),
                Node::R => polygon.power(polygon.square(x).plus(1.0, polygon.square(y)), 0.5),
                Node::Theta => polygon.angle(y, x, TAU),
                Node::Unary(function, a) => bounds[a].and_then(|a| polygon.unary(function, a)),
                Node::Binary(Binary::Mul, a, b) if a == b => bounds[a].map(|a| polygon.square(a)),
                Node::Binary(operation, a, b) => polygon.binary(operation, bounds[a], bounds[b]),
                Node::If(condition, yes, no) => {
                    bounds[condition].and_then(|c| bounds[if c.is_zero() { no } else { yes }])
                }
            });
        }
        self.roots.iter().filter_map(|&root| bounds[root].err()).min_by_key(|cut| !cut.is_certain)
    }
}

impl Formula {
    /// Functions whose zeros hold every curve across which this formula or its gradient may jump.
    pub fn switches(&self) -> Vec<Self> {
        let mut graph = Graph::default();
        graph.import(&self.body.nodes);
        let switch = |&node: &Node| match node {
            Node::Theta => Some(graph.insert(Node::Y)),
            Node::Unary(Unary::Abs | Unary::Sign | Unary::Sqrt, a) | Node::Binary(Binary::Atan2, a, _) => Some(a),
            // The arc tangent of a quotient jumps where the divisor changes sign.
            Node::Binary(Binary::Div, _, divisor) if self.has_arc_tangent() => Some(divisor),
            Node::Unary(Unary::Floor | Unary::Ceil, a) => {
                let angle = graph.scale(PI, a);
                Some(graph.unary(Unary::Sin, angle))
            }
            Node::Binary(Binary::Min | Binary::Max | Binary::Compare(_), a, b) => Some(graph.sub(a, b)),
            _ => None,
        };
        let mut ids: Vec<Id> = self.body.nodes.iter().filter_map(switch).collect();
        ids.sort_unstable();
        ids.dedup();
        ids.into_iter()
            .map(|id| Self { body: super::Body::derived(graph.clone().finish(id)), ..self.clone() })
            .collect()
    }

    fn has_arc_tangent(&self) -> bool {
        self.body.nodes.iter().any(|node| matches!(node, Node::Unary(Unary::Atan, _)))
    }
}

impl Linear {
    fn constant(value: f64) -> Self {
        Self { value, slope: [0.0; 2], error: 0.0, bend: [1.0, 0.0] }
    }

    fn as_constant(self) -> Option<f64> {
        (self.slope == [0.0; 2] && self.error == 0.0).then_some(self.value)
    }

    fn is_zero(self) -> bool {
        self.as_constant() == Some(0.0)
    }

    fn times(self, factor: f64) -> Self {
        Self { value: factor * self.value, slope: scale(self.slope, factor), error: factor.abs() * self.error, ..self }
    }

    /// self + factor × other
    fn plus(self, factor: f64, other: Self) -> Self {
        let other = other.times(factor);
        Self { value: self.value + other.value, slope: add(self.slope, other.slope), ..self }
            .widened(other.error, other.bend)
    }

    fn widened(self, error: f64, bend: Point) -> Self {
        Self { error: self.error + error, bend: if error > self.error { bend } else { self.bend }, ..self }
    }
}

/// A region, with its corners measured from its centre.
struct Polygon {
    centre: Point,
    corners: Vec<Point>,
    /// From one of its two farthest corners to the other.
    diagonal: Point,
    size: f64,
    round_off: f64,
}

impl Polygon {
    fn new(&Region { corners, size, .. }: &Region) -> Self {
        let offset = corners.iter().fold([0.0; 2], |sum, &p| add(sum, sub(p, corners[0])));
        let centre = add(corners[0], scale(offset, (corners.len() as f64).recip()));
        let chords = corners.iter().enumerate().flat_map(|(i, &p)| corners[..i].iter().map(move |&q| sub(p, q)));
        let diagonal = chords.max_by(|&a, &b| dot(a, a).total_cmp(&dot(b, b))).unwrap_or_default();
        let round_off = 16.0 * f64::EPSILON * (centre[0].abs() + centre[1].abs() + size);
        Self { centre, corners: corners.iter().map(|&p| sub(p, centre)).collect(), diagonal, size, round_off }
    }

    fn coordinates(&self, map: Option<&dyn Fn(Point) -> Point>) -> [Linear; 2] {
        let Some(map) = map else {
            return [0, 1].map(|i| Linear { slope: [[1.0, 0.0], [0.0, 1.0]][i], ..Linear::constant(self.centre[i]) });
        };
        let at = |offset: Point| map(add(self.centre, offset));
        let (middle, step) = (at([0.0; 2]), 0.1 * norm(self.diagonal));
        let columns = [[step, 0.0], [0.0, step]].map(|along| scale(sub(at(along), at(scale(along, -1.0))), 0.5 / step));
        let images: Vec<Point> = self.corners.iter().map(|&corner| sub(at(corner), middle)).collect();
        [0, 1].map(|i| {
            let slope = columns.map(|column| column[i]);
            let misses = self.corners.iter().zip(&images).map(|(&corner, image)| (image[i] - dot(slope, corner)).abs());
            Linear { value: middle[i], slope, error: 1.2 * misses.fold(0.0, f64::max), bend: self.diagonal }
        })
    }

    /// The least and the greatest of direction·(p − centre).
    fn extent(&self, direction: Point) -> [f64; 2] {
        let along = self.corners.iter().map(|&corner| dot(direction, corner));
        along.fold([0.0, 0.0], |[low, high]: [f64; 2], value| [low.min(value), high.max(value)])
    }

    fn width(&self, direction: Point) -> f64 {
        let [low, high] = self.extent(direction);
        Some((high - low) / direction[0].hypot(direction[1])).filter(|width| width.is_finite()).unwrap_or(0.0)
    }

    fn range(&self, a: Linear) -> [f64; 2] {
        let [low, high] = self.extent(a.slope);
        [a.value + low - a.error, a.value + high + a.error]
    }

    /// How far the function can be from its value at the centre.
    fn reach(&self, a: Linear) -> f64 {
        let [low, high] = self.extent(a.slope);
        high.max(-low) + a.error
    }

    fn is_nearly_linear(&self, a: Linear, share: f64) -> bool {
        let [low, high] = self.extent(a.slope);
        a.error < share * (high - low)
    }

    /// The direction in which the function changes most.
    fn direction(&self, a: Linear) -> Point {
        if self.is_nearly_linear(a, 0.25) { a.slope } else { a.bend }
    }

    /// The cut along which normal·(p − centre) = level.
    fn cut_at(&self, normal: Point, level: f64) -> Cut {
        let length = normal[0].hypot(normal[1]);
        let normal = normal.map(|component| component / length);
        Cut { point: add(self.centre, scale(normal, level / length)), normal, is_certain: true }
    }

    /// The cut through the middle, unless the region is already no wider than `least` in this direction.
    fn halved(&self, direction: Point, least: f64) -> Option<Cut> {
        let [low, high] = self.extent(direction);
        (self.width(direction) > least.max(64.0 * self.round_off)).then(|| self.cut_at(direction, low.midpoint(high)))
    }

    fn square(&self, a: Linear) -> Linear {
        // The square of the change from the centre lies between 0 and twice this.
        let half = self.reach(a).powi(2) / 2.0;
        Linear { value: a.value * a.value + half, ..a.times(2.0 * a.value) }.widened(half, self.direction(a))
    }

    fn product(&self, a: Linear, b: Linear) -> Linear {
        let [p, q] = [a, b].map(|factor| self.direction(factor));
        let linear = Linear { value: a.value * b.value, ..a.times(b.value).plus(a.value, b) };
        linear.widened(self.reach(a) * self.reach(b), if self.width(p) > self.width(q) { p } else { q })
    }

    /// Bounds `function` of `a` by its chord if it `is_smooth` over the range of `a`, and otherwise asks for a cut.
    fn apply(
        &self,
        a: Linear,
        finest: f64,
        function: impl Fn(f64) -> f64,
        is_smooth: impl Fn([f64; 2]) -> bool,
    ) -> Bounded {
        let range @ [low, high] = self.range(a);
        if low == high || !(high - low).is_finite() {
            return Ok(Linear::constant(function(a.value)));
        }
        if let Some(cut) = self.halved(self.direction(a), finest * self.size).filter(|_| !is_smooth(range)) {
            return Err(cut);
        }
        let values = [0.0, 0.25, 0.5, 0.75, 1.0].map(|t| function(low + t * (high - low)));
        if values.iter().any(|value| !value.is_finite()) {
            let finite = values.into_iter().find(|value| value.is_finite());
            return Ok(Linear::constant(finite.unwrap_or(values[2])));
        }
        let rise = values[4] - values[0];
        let gaps = (1..4).map(|i| values[i] - values[0] - 0.25 * i as f64 * rise);
        let [below, above] = gaps.fold([0.0, 0.0], |[below, above]: [f64; 2], gap| [below.min(gap), above.max(gap)]);
        let chord = Linear { value: a.value - low, ..a }.times(rise / (high - low));
        let value = values[0] + chord.value + below.midpoint(above);
        Ok(Linear { value, ..chord }.widened(0.6 * (above - below), self.direction(a)))
    }

    fn power(&self, base: Linear, exponent: f64) -> Bounded {
        let function = |value: f64| if exponent.fract() == 0.0 { value } else { value.max(0.0) }.powf(exponent);
        let finest = if exponent < 0.0 && exponent.fract() == 0.0 { FINEST_QUOTIENT } else { FINEST };
        match exponent {
            2.0 => Ok(self.square(base)),
            0.0..=8.0 if exponent.fract() == 0.0 => self.apply(base, FINEST, function, |_| true),
            _ => self.apply(base, finest, function, |range @ [low, high]| {
                let is_negligible = exponent * low.abs().max(high.abs()).ln() < -SATURATED && exponent > 8.0;
                let ratio = (2.0 / exponent.abs()).exp().min(if exponent > 0.0 { 6.0 } else { 3.0 });
                is_negligible || is_clear_of(0.0, range, ratio)
            }),
        }
    }

    fn unary(&self, function: Unary, a: Linear) -> Bounded {
        let is_layer = matches!(
            function,
            Unary::Exp | Unary::Sinh | Unary::Cosh | Unary::Tanh | Unary::Erf | Unary::Erfc | Unary::Atan
        );
        let finest = if is_layer { FINEST_LAYER } else { FINEST };
        let apply =
            |is_smooth: &dyn Fn([f64; 2]) -> bool| self.apply(a, finest, |value| function.apply(value), is_smooth);
        let exponential =
            |bounded: Bounded| bounded.map_err(|cut| Cut { is_certain: from_zero(self.range(a)) < SATURATED, ..cut });
        match function {
            Unary::Abs => Ok(a.times(if self.sign(a)? < 0.0 { -1.0 } else { 1.0 })),
            Unary::Sign => Ok(Linear::constant(self.sign(a)?)),
            Unary::Floor | Unary::Ceil => {
                let step = self.range(a).into_iter().sum::<f64>() / 2.0;
                let side = self.sign(a.plus(-1.0, Linear::constant(step.round())))?;
                Ok(Linear::constant(function.apply(step.round() + side / 2.0)))
            }
            Unary::Sqrt => self.power(a, 0.5),
            Unary::Sin | Unary::Cos => apply(&|[low, high]| high - low <= PI),
            Unary::Tan => apply(&|range| is_clear_of(FRAC_PI_2 + PI * (a.value / PI).floor(), range, 3.0)),
            Unary::Ln | Unary::Log10 => apply(&|range| is_clear_of(0.0, range, 3.0)),
            Unary::Asin | Unary::Acos | Unary::Atanh | Unary::Acosh => {
                apply(&|range| is_clear_of(1.0, range, 3.0) && is_clear_of(-1.0, range, 3.0))
            }
            Unary::Atan | Unary::Asinh => apply(&|range| range[1] - range[0] <= 1.0 + from_zero(range)),
            Unary::Tanh => apply(&|range| range[1] - range[0] <= 1.0 || from_zero(range) > SATURATED / 2.0),
            Unary::Erf | Unary::Erfc => {
                apply(&|range| range[1] - range[0] <= 1.0 || from_zero(range) > SATURATED.sqrt())
            }
            Unary::Exp => exponential(apply(&|[low, high]| high - low <= 2.0 || high < -SATURATED)),
            Unary::Sinh | Unary::Cosh => exponential(apply(&|[low, high]| high - low <= 1.5)),
        }
    }

    fn binary(&self, operation: Binary, a: Bounded, b: Bounded) -> Bounded {
        let is_product = matches!(operation, Binary::Mul | Binary::Chain);
        let (a, b) = match (a, b) {
            (Ok(zero), _) | (_, Ok(zero)) if is_product && zero.is_zero() => return Ok(zero),
            (Err(first), Err(second)) => return Err(if first.is_certain { first } else { second }),
            _ => (a?, b?),
        };
        match operation {
            Binary::Add => Ok(a.plus(1.0, b)),
            Binary::Sub => Ok(a.plus(-1.0, b)),
            Binary::Mul | Binary::Chain => Ok(self.product(a, b)),
            Binary::Div => Ok(self.product(a, self.power(b, -1.0)?)),
            Binary::Pow => match b.as_constant() {
                Some(exponent) => self.power(a, exponent),
                None => self.unary(Unary::Exp, self.product(b, self.unary(Unary::Ln, a)?)),
            },
            Binary::Min => Ok(if self.order(a, b)? < 0.0 { a } else { b }),
            Binary::Max => Ok(if self.order(a, b)? < 0.0 { b } else { a }),
            Binary::Compare(_) => Ok(Linear::constant(operation.apply(self.order(a, b)?, 0.0))),
            Binary::Atan2 => self.angle(a, b, PI),
            Binary::Bessel(kind) => {
                let is_regular = kind != Bessel::Y && a.value.fract() == 0.0;
                let is_smooth =
                    |range: [f64; 2]| range[1] - range[0] <= 2.0 && (is_regular || is_clear_of(0.0, range, 3.0));
                let is_certain = kind != Bessel::I || from_zero(self.range(b)) < SATURATED;
                self.apply(b, FINEST, |value| kind.at(a.value, value), is_smooth)
                    .map_err(|cut| Cut { is_certain, ..cut })
            }
        }
    }

    /// The sign of a − b, which is 0 if they agree throughout, as `r` and 1 do along the unit circle, or y and 0 along a side.
    fn order(&self, a: Linear, b: Linear) -> Result<f64, Cut> {
        let difference = a.plus(-1.0, b);
        let [low, high] = self.range(difference);
        let is_tie = low < 0.0 && high > 0.0 && high - low < 1e-5 * a.value.abs().min(b.value.abs());
        let is_round_off = high.max(-low) <= self.round_off * norm(difference.slope);
        if is_round_off || (is_tie && !self.is_nearly_linear(difference, 1.0)) {
            Ok(0.0)
        } else {
            self.sign(difference)
        }
    }

    /// The sign that a function has throughout the region, or a cut that leads to its zeros.
    fn sign(&self, a: Linear) -> Result<f64, Cut> {
        let ([low, high], steepness) = (self.range(a), a.slope[0].hypot(a.slope[1]));
        let usual = Unary::Sign.apply(low + high);
        let overshoot = high.min(-low);
        if overshoot.is_nan() || overshoot <= self.round_off * steepness {
            return Ok(usual);
        }
        let allowed = (JUMP_PRECISION[0] * self.size).min(JUMP_PRECISION[1] * norm(self.diagonal));
        let margin = 2.0 * a.error;
        if a.error <= allowed * steepness {
            let is_cut_already = overshoot <= 1.5 * margin + self.round_off * steepness;
            return if is_cut_already { Ok(usual) } else { Err(self.cut_at(a.slope, -a.value)) };
        }
        // A part that is surely clear of the zeros is cut off first, so that the rest is a narrow band.
        if self.is_nearly_linear(a, 0.01) {
            return Err(self.cut_at(a.slope, margin.copysign(usual) - a.value));
        }
        self.halved(a.bend, 0.1 * JUMP_PRECISION[0] * self.size).map_or(Ok(usual), Err)
    }

    /// The angle of (x, y), from `greatest` − 2π to `greatest`.
    fn angle(&self, y: Linear, x: Linear, greatest: f64) -> Bounded {
        let (reach, radius) = (self.reach(x).hypot(self.reach(y)), x.value.hypot(y.value));
        if reach > 0.4 * radius {
            let direction = self.direction(if self.reach(x) > self.reach(y) { x } else { y });
            self.halved(direction, FINEST * self.size).map_or(Ok(()), Err)?;
        }
        let is_beside_cut = (x.value > 0.0) == (greatest == TAU);
        let side = if is_beside_cut { self.sign(y)? } else { y.value };
        let angle = y.value.abs().copysign(side).atan2(x.value);
        let value = if angle < greatest - TAU { angle + TAU } else { angle };
        if reach > 0.4 * radius || radius == 0.0 {
            return Ok(Linear::constant(value));
        }
        let linear = y.times(x.value / radius / radius).plus(-y.value / radius / radius, x);
        Ok(Linear { value, ..linear }.widened((reach / radius).powi(2), self.diagonal))
    }
}

/// The distance from 0 to a range.
fn from_zero([low, high]: [f64; 2]) -> f64 {
    low.max(-high).max(0.0)
}

/// Whether the far end of a range is at most `ratio` times as far from `pole` as the near end, and on the same side.
fn is_clear_of(pole: f64, range: [f64; 2], ratio: f64) -> bool {
    let [low, high] = range.map(|end| end - pole);
    (low > 0.0 && high <= ratio * low) || (high < 0.0 && low >= ratio * high)
}
