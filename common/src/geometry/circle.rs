//! Circles.

use serde::{Deserialize, Serialize};

use super::{Bounds, Point, add, cross, dot, norm, scale, sub};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Circle {
    pub center: Point,
    pub radius: f64,
}

impl Circle {
    /// The circle through three points that are not in line.
    pub fn through([a, b, c]: [Point; 3]) -> Self {
        let (p, q) = (sub(b, a), sub(c, a));
        let [x, y] = scale(sub(scale(q, dot(p, p)), scale(p, dot(q, q))), 0.5 / cross(p, q));
        Self { center: add(a, [y, -x]), radius: x.hypot(y) }
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::of([self.center]).grown(self.radius)
    }

    pub fn at(&self, angle: f64) -> Point {
        add(self.center, scale([angle.cos(), angle.sin()], self.radius))
    }

    /// The angle at which the centre sees `p`.
    pub fn angle_of(&self, p: Point) -> f64 {
        let [x, y] = sub(p, self.center);
        y.atan2(x)
    }

    /// The point of the circle that is nearest to `p`.
    pub fn project(&self, p: Point) -> Point {
        let ray = sub(p, self.center);
        if norm(ray) == 0.0 { self.at(0.0) } else { add(self.center, scale(ray, self.radius / norm(ray))) }
    }
}
