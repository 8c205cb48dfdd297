//! What a scene must satisfy beyond its types. Formulas and geometry are left to the labs: the page stores
//! half-typed formulas and crossing outlines, and must be able to open them again.

use super::read::check_version;
use super::{Convection, Lab, Method, Scene, Site, View, is_default};
use crate::formula::{check_parameter_name, quoted};
use crate::geometry::{Circle, Shape};
use crate::message::{Message, Refusal, msg};

const MAX_LEVELS: u32 = 12;
const MAX_PARAMETERS: usize = 200;
const NOT_FINITE: &str = "scene.not-finite";

type Checked = Result<(), Refusal>;

impl Scene {
    pub(crate) fn check(&self) -> Checked {
        check_version(self.version.into())?;
        self.check_keys()?;
        self.check_dimension()?;
        self.check_parameters()?;
        self.check_numbers()?;
        let has_levels = self.study.levels.is_none_or(|levels| (1..=MAX_LEVELS).contains(&levels));
        require(has_levels, "study.levels", || between(1.0, MAX_LEVELS.into()))?;
        self.view.check()
    }

    /// A key of another lab would be ignored, and the result would not be that of the problem that was meant.
    fn check_keys(&self) -> Checked {
        use Lab::{Line, Mixed, Plane, Residuals};
        let (mesh, study) = (&self.mesh, &self.study);
        let choice = if self.lab == Mixed { "pair" } else { "method" };
        // Each key, whether it is given, the labs that have it, and what to use in the others.
        let keys: &[(&str, bool, &[Lab], &str)] = &[
            ("domain", self.domain.is_some(), &[Plane], "interval"),
            ("boundary", !self.boundary.is_empty(), &[Plane], "left, right"),
            ("equation.A", self.equation.a.is_some(), &[Plane], "equation.k"),
            ("element", !is_default(&self.element), &[Plane], choice),
            ("edges", !is_default(&self.edges), &[Plane], ""),
            ("edge_node", self.edge_node.is_some(), &[Plane], ""),
            ("quadrature", !is_default(&self.quadrature), &[Plane], ""),
            ("mesh.size", mesh.size.is_some(), &[Plane], "mesh.cells"),
            ("mesh.grid", mesh.grid.is_some(), &[Plane], "mesh.cells"),
            ("mesh.triangles", !mesh.triangles.is_empty(), &[Plane], ""),
            ("mesh.names", !mesh.names.is_empty(), &[Plane], ""),
            ("mesh.moved", !mesh.moved.is_empty(), &[Plane], "mesh.points"),
            ("mesh.brush", !mesh.brush.is_empty(), &[Plane], "mesh.points"),
            ("study.adapt", study.adapt.is_some(), &[Plane], "study.levels"),
            ("mesh.stagger", mesh.stagger, &[Plane], ""),
            ("study.estimate", study.estimate, &[Plane], ""),
            ("study.quality", study.quality, &[Plane], ""),
            ("study.flux", study.flux, &[Plane], ""),
            ("study.cut", study.cut.is_some(), &[Plane], "probes"),
            ("study.patch", study.patch.is_some(), &[Plane], ""),
            ("study.prediction", study.prediction, &[Plane], ""),
            ("study.cea", study.cea, &[Plane], "study.line.bounds"),
            ("study.conditioning", study.conditioning, &[Plane], "study.spectrum"),
            ("study.poincare", study.poincare, &[Plane], ""),
            ("study.modes", study.modes, &[Plane], ""),
            ("study.characteristics", study.characteristics, &[Plane], ""),
            ("study.sweep", study.sweep.is_some(), &[Plane], ""),
            ("interval", self.interval.is_some(), &[Line, Residuals, Mixed], "domain"),
            ("left", self.left.is_some(), &[Line, Residuals, Mixed], "boundary"),
            ("right", self.right.is_some(), &[Line, Residuals, Mixed], "boundary"),
            ("equation.k", self.equation.k.is_some(), &[Line, Residuals, Mixed], "equation.A"),
            ("mesh.cells", mesh.cells.is_some(), &[Line, Residuals, Mixed], "mesh.size, mesh.grid"),
            ("method", self.method.is_some(), &[Line, Residuals], if self.lab == Plane { "element" } else { choice }),
            ("pair", self.pair.is_some(), &[Mixed], if self.lab == Plane { "element" } else { choice }),
            ("basis", !self.basis.is_empty(), &[Residuals], ""),
            ("points", !self.points.is_empty(), &[Residuals], "mesh.points, probes"),
            ("family", self.family.is_some(), &[Residuals], ""),
            ("weight", self.weight.is_some(), &[Residuals], ""),
        ];
        let lab = ["plane", "line", "residuals", "mixed"][self.lab as usize];
        match keys.iter().find(|(_, given, labs, _)| *given && !labs.contains(&self.lab)) {
            Some(&(key, _, _, "")) => Err(Refusal::new(key, msg!("scene.foreign-key", key = key, lab = lab))),
            Some(&(key, _, _, other)) => {
                Err(Refusal::new(key, msg!("scene.foreign-key-instead", key = key, lab = lab, other = other)))
            }
            None => self.check_method(lab),
        }
    }

    fn check_method(&self, lab: &str) -> Checked {
        let Some(method) = self.method else { return Ok(()) };
        let is_on_a_mesh = matches!(method, Method::Differences | Method::P1 | Method::P2 | Method::P3);
        let known =
            if self.lab == Lab::Line { "FD, P1, P2, P3" } else { "collocation, subdomain, least-squares, galerkin" };
        require(is_on_a_mesh == (self.lab == Lab::Line), "method", || {
            msg!("scene.foreign-method", lab = lab, known = known)
        })
    }

    fn check_dimension(&self) -> Checked {
        let is_plane = self.lab == Lab::Plane;
        let b_fits = self.equation.b.as_ref().is_none_or(|b| matches!(b, Convection::Vector(_)) == is_plane);
        require(b_fits, "equation.b", || msg!("scene.convection"))?;
        for (field, sites) in [("probes", &self.probes), ("mesh.points", &self.mesh.points)] {
            each(field, sites, |site| matches!(site, Site::Plane(_)) == is_plane, "scene.site")?;
        }
        Ok(())
    }

    fn check_parameters(&self) -> Checked {
        let count = self.parameters.len();
        require(count <= MAX_PARAMETERS, "parameters", || msg!("scene.too-many-parameters", limit = MAX_PARAMETERS))?;
        for (name, value) in &self.parameters {
            let field = format!("parameters.{}", quoted(name.chars()));
            check_parameter_name(name).map_err(|message| Refusal::new(&field, message))?;
            finite(&field, &[*value])?;
        }
        Ok(())
    }

    /// JSON has no NaN or infinity, so a scene that held one could be stored but not read back.
    fn check_numbers(&self) -> Checked {
        let shape_is_finite = |shape: &Shape| match shape {
            Shape::Polygon(vertices) => are_finite(vertices.as_flattened()),
            Shape::Circle(circle) => circle_is_finite(circle),
        };
        let site_is_finite = |site: &Site| match site {
            Site::Line(x) => x.is_finite(),
            Site::Plane(point) => are_finite(point),
        };
        if let Some(domain) = &self.domain {
            require(shape_is_finite(&domain.outer), "domain.outer", || msg!(NOT_FINITE))?;
            each("domain.holes", &domain.holes, shape_is_finite, NOT_FINITE)?;
        }
        finite("interval", self.interval.as_slice().as_flattened())?;
        finite("edge_node", self.edge_node.as_slice())?;
        finite("study.cut", self.study.cut.as_slice().as_flattened().as_flattened())?;
        finite("points", &self.points)?;
        finite("mesh.size", self.mesh.size.as_slice())?;
        each("probes", &self.probes, site_is_finite, NOT_FINITE)?;
        each("mesh.points", &self.mesh.points, site_is_finite, NOT_FINITE)?;
        each("mesh.moved", &self.mesh.moved, |moved| are_finite(&moved.to), NOT_FINITE)?;
        each("mesh.brush", &self.mesh.brush, circle_is_finite, NOT_FINITE)
    }
}

impl View {
    fn check(&self) -> Checked {
        for (name, &[low, high]) in &self.sliders {
            let field = format!("view.sliders.{}", quoted(name.chars()));
            require(low < high && (high - low).is_finite(), &field, || msg!("scene.slider"))?;
        }
        if let Some(orbit) = self.surface {
            finite("view.surface.azimuth", &[orbit.azimuth])?;
            require(orbit.elevation.abs() <= 90.0, "view.surface.elevation", || between(-90.0, 90.0))?;
        }
        if let Some(window) = self.window {
            finite("view.window.center", &window.center)?;
            require(window.width > 0.0 && window.width.is_normal(), "view.window.width", || msg!("scene.positive"))?;
        }
        Ok(())
    }
}

fn require(holds: bool, field: &str, message: impl FnOnce() -> Message) -> Checked {
    if holds { Ok(()) } else { Err(Refusal::new(field, message())) }
}

/// Refuses the first item of a list that fails a test.
fn each<T>(field: &str, items: &[T], is_good: impl Fn(&T) -> bool, key: &'static str) -> Checked {
    let fault = items.iter().position(|item| !is_good(item));
    fault.map_or(Ok(()), |index| Err(Refusal::new(format!("{field}.{index}"), msg!(key))))
}

fn finite(field: &str, values: &[f64]) -> Checked {
    require(are_finite(values), field, || msg!(NOT_FINITE))
}

fn are_finite(values: &[f64]) -> bool {
    values.iter().all(|value| value.is_finite())
}

fn circle_is_finite(circle: &Circle) -> bool {
    are_finite(&circle.center) && circle.radius.is_finite()
}

fn between(low: f64, high: f64) -> Message {
    msg!("scene.between", low = low, high = high)
}
