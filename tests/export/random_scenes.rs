//! Scenes that combine the features at random. In the plane their data are polynomials of low degree, which every
//! program integrates alike.

use serde_json::{Value, json};

/// The SplitMix64 generator.
struct Random(u64);

impl Random {
    fn between(&mut self, low: f64, high: f64) -> f64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        low + (high - low) * ((z ^ (z >> 31)) >> 11) as f64 / (1_u64 << 53) as f64
    }

    fn chance(&mut self, probability: f64) -> bool {
        self.between(0.0, 1.0) < probability
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.between(0.0, choices.len() as f64) as usize].clone()
    }

    fn point(&mut self, [x, y]: [f64; 2], reach: f64) -> [f64; 2] {
        [x + self.between(-reach, reach), y + self.between(-reach, reach)]
    }

    fn number(&mut self) -> String {
        format!("{:.2}", self.between(0.5, 3.0))
    }

    fn linear(&mut self) -> String {
        format!("{} + {} x - {} y", self.number(), self.number(), self.number())
    }

    /// A condition that fixes u, or at least does not harm uniqueness.
    fn condition(&mut self, on: &str, g: &str) -> Value {
        let robin = json!({"on": on, "robin": {"alpha": self.number(), "g": g}});
        self.pick(&[json!({"on": on, "dirichlet": g}), json!({"on": on, "neumann": g}), robin])
    }

    /// Some of the keys of an equation or a material.
    fn coefficients(&mut self, f: &str) -> Value {
        let (scalar, matrix) = (json!(format!("1 + {} + x", self.number())), json!([["3 + y", "1/2"], ["x/4", 2]]));
        let mut keys = json!({"A": self.pick(&[scalar, matrix]), "b": [self.number(), "x/2"], "c": self.number()});
        keys.as_object_mut().unwrap().retain(|_, _| self.chance(0.5));
        keys["f"] = json!(f);
        keys
    }
}

/// On the square (−1, 1)², whose top may be curved. Its sides count from the bottom.
pub fn plane(seed: u64) -> Value {
    let mut random = Random(seed);
    let (is_derived, is_periodic, is_grid) = (random.chance(0.25), random.chance(0.4), random.chance(0.2));
    // Typed data on a curve are read differently, as the scripts say, so those are constant.
    let datum = |random: &mut Random, is_curved: bool| match (is_derived, is_curved) {
        (true, _) => "auto".to_owned(),
        (false, true) => random.number(),
        (false, false) => random.linear(),
    };
    let (mut domain, mut boundary, mut materials) = (json!({}), Vec::new(), Vec::new());

    let line = |from: [i32; 2], to: [i32; 2]| json!({"line": [from, to]});
    let tops = [json!({"arc": [[1, 1], [0, 1.3], [-1, 1]]}), json!({"curve": ["-t", "1 + (1 - t^4)/5"], "t": [-1, 1]})];
    domain["outer"] = match !is_grid && random.chance(0.5) {
        true => {
            json!({"sides": [line([-1, -1], [1, -1]), line([1, -1], [1, 1]), random.pick(&tops), line([-1, 1], [-1, -1])]})
        }
        false => json!({"polygon": [[-1, -1], [1, -1], [1, 1], [-1, 1]]}),
    };
    for side in ["outer.2", "outer.3", "outer.4"] {
        let g = datum(&mut random, side == "outer.3");
        boundary.push(random.condition(side, &g));
    }
    // The bottom holds u, and agrees at its two ends.
    let bottom = if is_derived { "auto" } else { "1 + x^2" };
    let holds =
        [json!({"on": "outer.1", "dirichlet": bottom}), json!({"on": "outer.1", "robin": {"alpha": 4, "g": bottom}})];
    boundary.push(random.pick(&holds));
    if is_periodic {
        let [first, second] = random.pick(&[["outer.2", "outer.4"], ["outer.4", "outer.2"]]);
        boundary.push(json!({"on": first, "periodic": second}));
    }
    if !is_grid && random.chance(0.4) {
        domain["holes"] = json!([{"circle": {"center": random.point([-0.5, -0.5], 0.05), "radius": 0.25}}]);
        let g = datum(&mut random, true);
        boundary.push(random.condition("hole1", &g));
    }
    if random.chance(0.6) {
        let layer = json!({"polygon": [[-2, 0.5], [0.5, 0.5], [0.5, 2], [-2, 2]]});
        let disc = json!({"circle": {"center": random.point([-0.3, 0.45], 0.04), "radius": 0.3}});
        let regions = if is_grid { vec![layer] } else { random.pick(&[vec![disc.clone()], vec![layer, disc]]) };
        for number in 1..=regions.len() {
            let f = datum(&mut random, false);
            materials.push(random.coefficients(&f));
            materials[number - 1]["in"] = json!(format!("region{number}"));
        }
        if !is_grid && random.chance(0.4) {
            boundary.push(json!({"on": format!("region{}", regions.len()), "dirichlet": datum(&mut random, true)}));
        }
        domain["regions"] = json!(regions);
    }
    if random.chance(0.5) {
        let ends = if is_periodic { [0.5, 0.5] } else { [0.5, 2.0] };
        let slanted = json!([[0, -0.1], [0.6, 0.1], [0.8, -0.1]]);
        let (level, is_level) = (json!([[-0.5, 0], [random.pick(&ends), 0]]), is_grid || random.chance(0.6));
        domain["slits"] = json!([if is_level { level } else { slanted }]);
        let on_each_lip = if is_level { "if(y > 0, 1, 2) (1 - 4x^2)" } else { "if(y > x/3 - 0.1, 1, 2)" };
        let g = if is_derived || random.chance(0.4) { datum(&mut random, false) } else { on_each_lip.to_owned() };
        boundary.push(random.condition("slit1", &g));
    }

    let size = json!(random.between(0.25, 0.5));
    let size = random.pick(&[size, json!("0.15 + |x - 0.8|/4")]);
    let f = datum(&mut random, false);
    let mut scene = json!({
        "version": 1, "lab": "plane", "domain": domain, "boundary": boundary, "materials": materials,
        "equation": random.coefficients(&f), "element": random.pick(&["P1", "P2", "P3", "CR"]),
        "mesh": if is_grid { json!({"grid": [8, 4]}) } else { json!({"size": size}) },
        "quadrature": random.pick(&["auto", "auto", "auto", "vertices", "barycentre", "midpoints"]),
        "probes": [random.point([0.5, -0.5], 0.4), random.point([-0.3, 0.5], 0.4), [0.3, -0.02], [0.3, 0.02]],
    });
    if is_derived {
        scene["exact"] = json!(format!("x^2 y + {} y^2 - x^2", random.number()));
    } else {
        let source = |random: &mut Random, near| json!({"at": random.point(near, 0.3), "strength": random.number()});
        let mut sources = vec![source(&mut random, [0.5, -0.5]), source(&mut random, [-0.3, 0.5])];
        sources.retain(|_| random.chance(0.35));
        (scene["sources"], scene["study"]) = (json!(sources), json!({"errors": false}));
    }
    scene
}

pub fn line(seed: u64) -> Value {
    let mut random = Random(seed);
    let (start, length) = (random.between(-1.0, 1.0), random.between(0.5, 3.0));
    let place = |random: &mut Random| start + length * random.between(0.05, 0.95);
    let (at, width) = (place(&mut random), length * 10_f64.powf(random.between(-3.5, -1.0)));
    let offset = format!("((x - ({at}))/{width})");
    let loads = [format!("exp(-{offset}^2)/{width}"), format!("(|{offset}| < 1)/{width}"), "sin(40x)".to_owned()];
    let k = [random.number(), "2 + sin(3x)".to_owned(), format!("if(x < {}, 1, 6)", place(&mut random))];
    let mut points: Vec<f64> = (0..4).map(|_| place(&mut random)).chain([start, start + length]).collect();
    points.sort_by(f64::total_cmp);

    let is_derived = random.chance(0.3);
    let g = if is_derived { "auto".to_owned() } else { random.number() };
    let mut left = random.condition("", &g);
    left.as_object_mut().unwrap().remove("on");
    let meshes = [json!({"cells": random.pick(&[2, 5, 30])}), json!({"points": points})];
    let mut scene = json!({
        "version": 1, "lab": "line", "interval": [start, start + length], "mesh": random.pick(&meshes),
        "method": random.pick(&["P1", "P2", "P3"]), "probes": [place(&mut random), place(&mut random), at],
        "equation": {"k": random.pick(&k), "b": random.pick(&["0", "x"]), "c": random.pick(&[0, 2]), "f": random.pick(&loads)},
        "left": left, "right": random.pick(&[json!({"dirichlet": g}), json!({"robin": {"alpha": 2, "g": g}})]),
    });
    if is_derived {
        (scene["exact"], scene["equation"]["f"]) = (json!(format!("x + tanh({offset})")), json!("auto"));
    } else {
        scene["study"] = json!({"errors": false});
    }
    scene
}
