//! A plane problem in FreeFEM's language.

use common::formula::Dialect;
use common::geometry::dot;
use common::message::{Language, Refusal, msg};
use common::scene::LoadRule;

use super::labels::Periodic;
use super::materials;
use super::statement::Statement;
use super::{Plane, Script, freefem_mesh, joined};

/// A division that gives ±∞ or NaN, as it does in other languages. FreeFEM does not check a power.
const DIVIDE: &str = "
@freefem-divide
func real divide(real a, real b) { return b != 0.0 ? a/b : a*pow(b, -1.0); }";

pub fn write(plane: &Plane, language: Language) -> Result<String, Refusal> {
    let (statement, space) = (Statement::new(plane, Dialect::FreeFem)?, plane.space());
    check_periodic_nodes(plane)?;
    let straight = space.geometry.is_curved().then(|| msg!("export.script.freefem-straight"));
    let notes = plane.notes(Dialect::FreeFem, [straight, statement.chord_caveat()]);
    let mut script = Script::new("//", msg!("export.script.run-freefem"), plane.parameters, &notes, language);
    if space.degree() == 3 {
        script.code("\n@freefem-plugin\nload \"Element_P3\"");
    }
    let opening = std::mem::take(&mut script.text);
    data(&mut script, plane, &statement);
    solve(&mut script, plane, &statement);
    measure(&mut script, plane, &statement);
    if !statement.exact.is_empty() {
        errors(&mut script, plane, &statement);
    }
    script.code("\n  plot(u, fill = true, value = true);\n  return true;\n}\n");
    freefem_mesh::write(&mut script, plane, &statement)?;
    script.code("\nsolveOn(Th);");

    let body = std::mem::replace(&mut script.text, opening);
    if body.contains("divide(") {
        script.code(DIVIDE);
    }
    Ok(script.text + &body)
}

/// The solver lets Dirichlet data give two values to a node and its periodic copy. FreeFEM has one node for both.
fn check_periodic_nodes(plane: &Plane) -> Result<(), Refusal> {
    let (space, u) = (plane.space(), &plane.u.values);
    let (pairs, tolerance) = (space.periodic_pairs(plane.problem.twins(&space.mesh)), 1e-9 * plane.u.unit());
    let Some(pair) = pairs.into_iter().find(|&[a, b]| (u[a as usize] - u[b as usize]).abs() > tolerance) else {
        return Ok(());
    };
    let [first, second] = pair.map(|dof| space.nodes()[dof as usize]);
    Err(Refusal::new("boundary", msg!("export.periodic-conflict", first = first, second = second)))
}

fn data(script: &mut Script, plane: &Plane, statement: &Statement) {
    let define = |script: &mut Script, name: &str, code: &str| script.code(&format!("func {name} = {code};"));
    script.code("\n@data");
    if statement.has_materials {
        materials::introduce(script, plane, "region");
    }
    statement.data.iter().for_each(|(name, code)| define(script, name, code));
    if statement.uses_inset() {
        script.code("\n@inside\nmesh Th;");
        for x in ["x", "y"] {
            let corners = joined((0..3).map(|i| format!("Th[nuTriangle][{i}].{x}")), " + ");
            define(script, &format!("{x}In"), &format!("{x} + {:e}*(({corners})/3.0 - {x})", statement.inset));
        }
    }
    if !statement.conditions.is_empty() {
        script.code("\n@conditions");
    }
    for condition in &statement.conditions {
        condition.introduce(script);
        condition.alpha.iter().for_each(|alpha| define(script, &format!("alpha{}", condition.label), alpha));
        define(script, &format!("g{}", condition.label), &condition.g);
    }
    if !statement.exact.is_empty() {
        script.code("\n@exact");
        statement.exact.iter().for_each(|(name, code)| define(script, name, code));
        statement.reaction.iter().for_each(|code| define(script, "reaction", code));
    }
}

fn element_name<'a>(plane: &'a Plane) -> &'a str {
    let element = plane.space().element();
    if element.is_conforming() { element.name } else { "P1nc" }
}

fn space(script: &mut Script, plane: &Plane, periodic: &[Periodic]) {
    if periodic.is_empty() {
        return script.code(&format!("  fespace Vh(Th, {});", element_name(plane)));
    }
    let pair = |&Periodic { labels: [first, second], shift, along }: &Periodic| {
        let terms = along.into_iter().zip(["x", "y"]).filter(|&(factor, _)| factor != 0.0);
        let term = |(factor, x): (f64, &str)| if factor == 1.0 { x.to_owned() } else { format!("({factor:?})*{x}") };
        let place = joined(terms.map(term), " + ");
        let offset = Some(dot(along, shift)).filter(|&offset| offset != 0.0).map(|offset| format!(" - ({offset:?})"));
        format!("[{first}, {place}], [{second}, {place}{}]", offset.unwrap_or_default())
    };
    let pairs = joined(periodic.iter().map(pair), ", ");
    script.code(&format!("  @freefem-periodic\n  fespace Vh(Th, {}, periodic = [{pairs}]);", element_name(plane)));
}

fn sources(script: &mut Script, plane: &Plane) {
    let sources = &plane.problem.sources;
    let points: Vec<_> = sources.iter().map(|source| plane.placed(source.at, Dialect::FreeFem)).collect();
    let [xs, ys] = [0, 1].map(|axis| joined(points.iter().map(|point| format!("{:?}", point[axis])), ", "));
    let strengths = joined(sources.iter().map(|source| format!("{:?}", source.strength)), ", ");
    script.code(&format!(
        "  @sources
  real[int] xs = [{xs}], ys = [{ys}], strength = [{strengths}];
  for (int s = 0; s < strength.n; s++) {{
    int triangle = Th(xs[s], ys[s]).nuTriangle;
    for (int i = 0; i < Vh.ndofK; i++) {{
      Vh phi = 0;
      phi[][Vh(triangle, i)] = 1;
      F[Vh(triangle, i)] += strength[s]*phi(xs[s], ys[s]);
    }}
  }}
"
    ));
}

fn solve(script: &mut Script, plane: &Plane, statement: &Statement) {
    let load_rule = match plane.load_rule {
        LoadRule::Auto => "qf9pT",
        LoadRule::Vertices => "qf1pTlump",
        LoadRule::Barycentre => "qf1pT",
        LoadRule::Midpoints => "qf2pT",
    };
    let along = |label: usize, integrand: String| format!("\n    + int1d(Th, {label}, qfe = qf5pE)({integrand})");
    let robin = statement.natural().filter(|condition| condition.alpha.is_some());
    let robin: String = robin.map(|c| along(c.label, format!("alpha{}*u*v", c.label))).collect();
    let fluxes: String = statement.natural().map(|c| along(c.label, format!("g{}*v", c.label))).collect();
    let fixed: String = statement.dirichlet().map(|c| format!("\n    + on({0}, u = g{0})", c.label)).collect();
    let form = statement.form(["dx(u)", "dy(u)"], ["dx(v)", "dy(v)"]);
    script.code("\nfunc bool solveOn(mesh & Th) {");
    space(script, plane, &statement.labels.periodic);
    script.code(&format!(
        "
  @weak-form
  varf a(u, v) = int2d(Th, qft = qf9pT)({form}){robin}{fixed};
  varf l(u, v) = int2d(Th, qft = {load_rule})(f*v){fluxes}{fixed};
  matrix K = a(Vh, Vh);
  real[int] F = l(0, Vh);
  Vh u;
"
    ));
    if !plane.problem.sources.is_empty() {
        sources(script, plane);
    }
    script.code(if plane.floats {
        "  @mean
  varf integral(u, v) = int2d(Th, qft = qf9pT)(v);
  real[int] m = integral(0, Vh);
  matrix bordered = [[K, m], [m', 0]];
  set(bordered, solver = sparsesolver);
  real[int] right = [F, 0];
  real[int] solution = bordered^-1 * right;
  u[] = solution(0 : Vh.ndof - 1);"
    } else {
        "  set(K, solver = sparsesolver);\n  u[] = K^-1 * F;"
    });
}

fn measure(script: &mut Script, plane: &Plane, statement: &Statement) {
    script.code("\n  @report\n  cout.precision(15);");
    print(script, "mesh.triangles", "Th.nt");
    if statement.dirichlet().next().is_some() {
        let fixed = joined(statement.dirichlet().map(|condition| format!("on({}, u = 1)", condition.label)), " + ");
        script
            .code(&format!("  varf onDirichlet(u, v) = {fixed};\n  real[int] isFixed = onDirichlet(0, Vh, tgv = 1);"));
        print(script, "unknowns", "Vh.ndof - isFixed.sum");
    } else {
        print(script, "unknowns", "Vh.ndof");
    }
    print(script, "u.min", "u[].min");
    print(script, "u.max", "u[].max");
    print(script, "u.integral", "int2d(Th, qft = qf9pT)(u)");
    print(script, "u.l2", "sqrt(int2d(Th, qft = qf9pT)(u^2))");
    print(script, "u.h1_seminorm", "sqrt(int2d(Th, qft = qf9pT)(dx(u)^2 + dy(u)^2))");
    for (index, [x, y]) in plane.probes.iter().map(|&p| plane.placed(p, Dialect::FreeFem)).enumerate() {
        print(script, &format!("probes.{index}"), &format!("u({x:?}, {y:?})"));
    }
}

fn errors(script: &mut Script, plane: &Plane, statement: &Statement) {
    script.code("");
    if plane.floats {
        script.code("  @shift\n  real shift = int2d(Th, qft = qf9pT)(exact - u)/Th.area;\n  u[] += shift;");
    }
    script.code("  func e = exact - u;\n  func ex = exactX - dx(u);\n  func ey = exactY - dy(u);");
    print(script, "errors.l2", "sqrt(int2d(Th, qft = qf9pT)(e^2))");
    if plane.has_infinite_energy {
        return script.code("  @infinite-errors");
    }
    print(script, "errors.h1_seminorm", "sqrt(int2d(Th, qft = qf9pT)(ex^2 + ey^2))");
    if statement.has_nodal_error {
        // The exact solution need not be periodic, and the report passes over a node where it is 0/0.
        if !statement.labels.periodic.is_empty() {
            script.code(&format!("  fespace Unjoined(Th, {});", element_name(plane)));
        }
        let space = if statement.labels.periodic.is_empty() { "Vh" } else { "Unjoined" };
        script.code(&format!("  {space} nodal = isNaN(e) ? 0.0 : e;"));
        print(script, "errors.max_nodal", "nodal[].linfty");
    }
    if plane.coercive {
        energy(script, statement);
    }
}

fn energy(script: &mut Script, statement: &Statement) {
    script.code(&format!("  real energy = int2d(Th, qft = qf9pT)({});", statement.energy()));
    for condition in statement.natural() {
        if let Some(weight) = statement.boundary_energy(condition) {
            script.code(&format!("  energy += int1d(Th, {}, qfe = qf5pE)(({weight})*e*e);", condition.label));
        }
    }
    print(script, "errors.energy", "sqrt(abs(energy))");
}

fn print(script: &mut Script, key: &str, value: &str) {
    script.code(&format!("  cout << \"{key} \" << {value} << endl;"));
}
