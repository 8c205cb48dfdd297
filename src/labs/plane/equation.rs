//! From the formulas of a scene to the boundary value problem that `fem` takes.

use std::collections::{BTreeMap, HashMap};

use common::formula::{Formula, Scope, Variables, quoted};
use common::message::{Refusal, msg};
use common::report::Warning;
use common::scene::{
    Diffusion, PlaneEquation, PlaneScene, Sign, Text, names_of, {self},
};

use crate::fem::plane::problem::{Condition, Material, Operator, PointSource, Problem};
use crate::mesh;

/// A scene's formulas, parsed.
pub struct Equation {
    pub bvp: Problem,
    pub sign: f64,
    pub exact: Option<Formula>,
    pub warnings: Vec<Warning>,
}

impl Equation {
    /// `parameters` are the scene's, or those of a step of a sweep.
    pub fn read(scene: &PlaneScene, parameters: &BTreeMap<String, f64>) -> Result<Self, Refusal> {
        let sign = if scene.equation.sign == Sign::Minus { 1.0 } else { -1.0 };
        let scope = Scope { variables: Variables::Plane, parameters };
        let mut reader = Reader { scope, sign, derive_from: None, fluxes: None, warnings: Vec::new() };
        let exact = scene.exact.as_ref().map(|text| reader.parse(text, "exact")).transpose()?;
        let derive_from = scene.derive_from.as_ref().map(|text| reader.parse(text, "derive_from")).transpose()?;
        reader.derive_from = derive_from.or_else(|| exact.clone());

        let (materials, material_of) = reader.materials(scene)?;
        let mut boundary = vec![("all".to_owned(), Condition::Dirichlet(Formula::constant(0.0)))];
        let (mut periodic, in_force) = (Vec::new(), periodic_entries(scene));
        // A listed mesh's `outer` need not hold a part called `outer.2`, so only equal names and `all` override here.
        let last: HashMap<&str, usize> = scene.boundary.iter().map(|entry| entry.on.as_str()).zip(0..).collect();
        for (index, entry) in scene.boundary.iter().enumerate() {
            let Some(given) = entry.given() else {
                match in_force.contains(&index) {
                    true => periodic.extend(entry.parts().map(|part| (part.to_owned(), boundary.len()))),
                    false => reader.warn_if_unpaired(scene, index),
                }
                continue;
            };
            let is_overridden = [entry.on.as_str(), "all"].iter().any(|name| last.get(name) > Some(&index));
            let condition = match is_overridden && given.data().is_auto() && reader.derive_from.is_none() {
                true => Condition::Dirichlet(Formula::constant(0.0)),
                false => reader.condition(given, &materials, &format!("boundary.{index}"))?,
            };
            boundary.push((entry.on.clone(), condition));
        }
        let source = |(index, source): (usize, &scene::PointSource)| {
            let strength =
                Formula::parse_constant(&source.strength.0, &format!("sources.{index}.strength"), parameters)?;
            Ok(PointSource { at: source.at, strength: sign * strength, index })
        };
        let mut sources = scene.sources.iter().enumerate().map(source).collect::<Result<Vec<_>, Refusal>>()?;
        sources.retain(|source| source.strength != 0.0);
        let bvp = Problem { materials, material_of, sources, boundary, periodic };
        Ok(Self { bvp, sign, exact, warnings: reader.warnings })
    }
}

/// The places in `boundary` of the periodic conditions that are in force.
pub fn periodic_entries(scene: &PlaneScene) -> Vec<usize> {
    let has_any = scene.boundary.iter().any(|entry| entry.given().is_none());
    let in_force = if has_any { scene.entries_in_force() } else { Vec::new() };
    in_force.into_iter().filter(|&index| scene.boundary[index].given().is_none()).collect()
}

/// For each tag of the cells, the names of its regions. A material for any other name is refused.
fn region_names(scene: &PlaneScene) -> Result<Vec<Vec<String>>, Refusal> {
    let (tags, known): (_, Vec<String>) = match scene.mesh.listed() {
        _ if scene.materials.is_empty() => return Ok(Vec::new()),
        Some(listed) => (mesh::region_names(&listed)?, listed.regions.keys().cloned().collect()),
        None => {
            let tags = mesh::drawn_region_names(scene.domain.as_ref().map_or(0, |domain| domain.regions.len()));
            (tags.clone(), tags.concat())
        }
    };
    let Some(index) = scene.materials.iter().position(|material| !known.contains(&material.region)) else {
        return Ok(tags);
    };
    let key = if known.is_empty() { "plane.no-regions" } else { "plane.unknown-region" };
    let message = msg!(
        key,
        name = quoted(scene.materials[index].region.chars()),
        names = abridged(known.iter().map(String::as_str).collect())
    );
    Err(Refusal::new(format!("materials.{index}.in"), message))
}

/// A list of names, without the middle of a long one.
pub fn abridged(mut names: Vec<&str>) -> String {
    const LISTED: usize = 24;
    if names.len() > LISTED {
        names.splice(LISTED - 1..names.len() - 1, ["…"]);
    }
    names.join(", ")
}

/// A key of the equation, or of the last material that gives it, with its path in the scene.
type Key<'a, T> = (Option<&'a T>, String);

/// Parses formulas, and gathers their warnings.
struct Reader<'a> {
    scope: Scope<'a>,
    sign: f64,
    derive_from: Option<Formula>,
    /// Its flux A∇u in each material, once an entry has needed that.
    fluxes: Option<Vec<[Formula; 2]>>,
    warnings: Vec<Warning>,
}

impl Reader<'_> {
    fn parse(&mut self, text: &Text, field: &str) -> Result<Formula, Refusal> {
        let formula = Formula::parse(&text.0, field, &self.scope)?;
        for message in formula.warnings() {
            let warning = Warning::new("ambiguous-formula", message.clone());
            if !self.warnings.contains(&warning) {
                self.warnings.push(warning);
            }
        }
        Ok(formula)
    }

    /// Parses b, c or f, and negates it if the equation must be negated to begin with −div(A∇u).
    fn signed(&mut self, text: Option<&Text>, default: f64, field: &str) -> Result<Formula, Refusal> {
        let formula = text.map_or(Ok(Formula::constant(default)), |text| self.parse(text, field))?;
        Ok(if self.sign < 0.0 { (-formula).named(field) } else { formula })
    }

    fn derive_from(&self, field: &str) -> Result<&Formula, Refusal> {
        self.derive_from.as_ref().ok_or_else(|| Refusal::new(field, msg!("plane.auto-needs-exact")))
    }

    /// The equation's own material and those of the regions, and for each tag of the cells which is its own.
    fn materials(&mut self, scene: &PlaneScene) -> Result<(Vec<Material>, Vec<usize>), Refusal> {
        let (mut materials, mut places) = (vec![self.material(scene, &[])?], HashMap::from([(Vec::new(), 0)]));
        let mut material_of = Vec::new();
        for names in region_names(scene)? {
            let entries: Vec<usize> =
                (0..scene.materials.len()).filter(|&i| names.contains(&scene.materials[i].region)).collect();
            if !places.contains_key(&entries) {
                materials.push(self.material(scene, &entries)?);
            }
            material_of.push(*places.entry(entries).or_insert(materials.len() - 1));
        }
        Ok((materials, material_of))
    }

    /// The equation, with the keys of some entries of the scene's `materials` in place of its own.
    fn material(&mut self, scene: &PlaneScene, entries: &[usize]) -> Result<Material, Refusal> {
        fn key<'a, T>(
            scene: &'a PlaneScene,
            entries: &[usize],
            name: &str,
            own: &'a Option<T>,
            of: fn(&scene::Material) -> &Option<T>,
        ) -> Key<'a, T> {
            let given = entries.iter().rev().find_map(|&index| Some((of(&scene.materials[index]).as_ref()?, index)));
            given.map_or((own.as_ref(), format!("equation.{name}")), |(value, index)| {
                (Some(value), format!("materials.{index}.{name}"))
            })
        }
        let PlaneEquation { a, b, c, f, .. } = &scene.equation;
        let mut operator = Operator::constant(1.0, 0.0);
        match key(scene, entries, "A", a, |own| &own.a) {
            (None, _) => {}
            (Some(Diffusion::Scalar(text)), field) => {
                operator.a[0][0] = self.parse(text, &field)?;
                operator.a[1][1] = operator.a[0][0].clone();
            }
            (Some(Diffusion::Matrix(rows)), field) => {
                for (i, j) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
                    operator.a[i][j] = self.parse(&rows[i][j], &format!("{field}.{i}.{j}"))?;
                }
            }
        }
        let (b, field) = key(scene, entries, "b", b, |own| &own.b);
        for (i, text) in b.into_iter().flatten().enumerate() {
            operator.b[i] = self.signed(Some(text), 0.0, &format!("{field}.{i}"))?;
        }
        let (c, field) = key(scene, entries, "c", c, |own| &own.c);
        operator.c = self.signed(c, 0.0, &field)?;
        let f = match key(scene, entries, "f", f, |own| &own.f) {
            (Some(text), field) if text.is_auto() => operator.apply(self.derive_from(&field)?).named(&field),
            (text, field) => self.signed(text, 1.0, &field)?,
        };
        Ok(Material { operator, f })
    }

    /// Says so if a periodic condition has been ended by a later one on only one of its sides.
    fn warn_if_unpaired(&mut self, scene: &PlaneScene, index: usize) {
        let is_left = |part: &&str| scene.entry_on(&names_of(part)).is_none_or(|entry| entry < index);
        if let Some(side) = scene.boundary[index].parts().find(is_left) {
            self.warnings.push(Warning::new("ignored-key", msg!("plane.unpaired", side = quoted(side.chars()))));
        }
    }

    fn condition(
        &mut self,
        typed: &scene::Condition,
        materials: &[Material],
        entry: &str,
    ) -> Result<Condition, Refusal> {
        let (alpha, text, field) = match typed {
            scene::Condition::Dirichlet(text) => {
                let field = &format!("{entry}.dirichlet");
                let g = if text.is_auto() {
                    self.derive_from(field)?.derived().named(field)
                } else {
                    self.parse(text, field)?
                };
                return Ok(Condition::Dirichlet(g));
            }
            scene::Condition::Neumann(text) => (Formula::constant(0.0), text, format!("{entry}.neumann")),
            scene::Condition::Robin(robin) => {
                (self.parse(&robin.alpha, &format!("{entry}.robin.alpha"))?, &robin.g, format!("{entry}.robin.g"))
            }
        };
        if !text.is_auto() {
            return Ok(Condition::Natural { alpha, g: self.parse(text, &field)?, flux: None });
        }
        let u = self.derive_from(&field)?.clone();
        let fluxes = self.fluxes.get_or_insert_with(|| materials.iter().map(|own| own.operator.flux(&u)).collect());
        let flux = fluxes.iter().map(|flux| flux.clone().map(|component| component.named(&field))).collect();
        Ok(Condition::Natural { g: (alpha.clone() * u).named(&field), alpha, flux: Some(flux) })
    }
}
