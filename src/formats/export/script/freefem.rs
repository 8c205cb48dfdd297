//! A plane problem in FreeFEM's language.

use common::formula::Dialect;
use common::message::{Language, Refusal, msg};
use common::scene::LoadRule;

use super::meshes::{
    Border, Curve, Grid, {self},
};
use super::statement::{Plane, Statement};
use super::{Script, joined};
use crate::mesh::Mesh;

pub fn write(plane: &Plane, language: Language) -> Result<String, Refusal> {
    let statement = Statement::new(plane, Dialect::FreeFem)?;
    let grid = meshes::as_grid(plane, &statement.labels)?;
    let space = plane.space();
    let notes = plane.notes(space.geometry.is_curved().then(|| msg!("export.script.freefem-straight")));
    let mut script = Script::new("//", msg!("export.script.run-freefem"), plane.parameters, &notes, language);
    if space.degree() == 3 {
        script.code("\n@freefem-plugin\nload \"Element_P3\"");
    }
    data(&mut script, &statement);
    solve(&mut script, plane, &statement);
    measure(&mut script, plane, &statement);
    if !statement.exact.is_empty() {
        errors(&mut script, plane, &statement);
    }
    script.code("\n  plot(u, fill = true, value = true);\n  return true;\n}\n");
    match grid {
        Some(grid) => square(&mut script, &grid),
        None => listed(&mut script, &space.mesh, &statement.labels, meshes::borders(plane, &statement.labels)),
    }
    script.code("\nsolveOn(Th);");
    Ok(script.text)
}

fn data(script: &mut Script, statement: &Statement) {
    let define = |script: &mut Script, name: &str, code: &str| script.code(&format!("func {name} = {code};"));
    script.code("\n@data");
    statement.data.iter().for_each(|(name, code)| define(script, name, code));
    script.code("\n@conditions");
    for condition in &statement.conditions {
        condition.introduce(script);
        condition.alpha.iter().for_each(|alpha| define(script, &format!("alpha{}", condition.label), alpha));
        define(script, &format!("g{}", condition.label), &condition.g);
    }
    if !statement.exact.is_empty() {
        script.code("\n@exact");
        statement.exact.iter().for_each(|(name, code)| define(script, name, code));
    }
}

fn solve(script: &mut Script, plane: &Plane, statement: &Statement) {
    let element = plane.space().element();
    let name = if element.is_conforming() { element.name } else { "P1nc" };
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
    script.code(&format!(
        "
func bool solveOn(mesh & Th) {{
  fespace Vh(Th, {name});

  @weak-form
  varf a(u, v) = int2d(Th, qft = qf9pT)({form}){robin}{fixed};
  varf l(u, v) = int2d(Th, qft = {load_rule})(f*v){fluxes}{fixed};
  matrix K = a(Vh, Vh);
  real[int] F = l(0, Vh);
  Vh u;
"
    ));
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
    for (index, [x, y]) in plane.probes().enumerate() {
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
    print(script, "errors.h1_seminorm", "sqrt(int2d(Th, qft = qf9pT)(ex^2 + ey^2))");
    if statement.has_nodal_error {
        script.code("  Vh nodal = exact;\n  nodal[] -= u[];");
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

fn square(script: &mut Script, Grid { cells: [nx, ny], bounds, labels }: &Grid) {
    let ([left, bottom], [width, height], labels) = (bounds.min, bounds.size(), joined(labels, ", "));
    script.code(&format!(
        "@grid
int[int] sides = [{labels}];
mesh Th = square({nx}, {ny}, [{left:?} + {width:?}*x, {bottom:?} + {height:?}*y], label = sides);"
    ));
}

/// FreeFEM takes a given mesh only from a file, so the script writes one.
fn listed(script: &mut Script, mesh: &Mesh, labels: &[usize], borders: Option<Vec<Border>>) {
    script.code("mesh Th;");
    match borders {
        Some(borders) => {
            script.code("@freefem-remesh\nbool sameMesh = true;\nif (!sameMesh) {");
            build_mesh(script, &borders);
            script.code("} else {");
        }
        None => script.code("{"),
    }
    script.code("  @freefem-file\n  {\n    ofstream file(\"galerkin-lab-mesh.msh\");");
    let counts = format!("{} {} {}", mesh.vertex_count(), mesh.cell_count(), mesh.boundary.len());
    let points = mesh.points().iter().map(|[x, y]| format!("{x:?} {y:?} 0"));
    let triangles = mesh.triangles().iter().map(|[a, b, c]| format!("{} {} {} 0", a + 1, b + 1, c + 1));
    let edges = mesh
        .boundary
        .iter()
        .map(|e| format!("{} {} {}", mesh.ends(e)[0] + 1, mesh.ends(e)[1] + 1, labels[e.part as usize]));
    for row in [vec![counts], meshes::rows(points), meshes::rows(triangles), meshes::rows(edges)].concat() {
        script.code(&format!("    file << \"{row}\\n\";"));
    }
    script.code("  }\n  Th = readmesh(\"galerkin-lab-mesh.msh\");\n}");
}

fn build_mesh(script: &mut Script, borders: &[Border]) {
    for (number, Border { curve, label, .. }) in (1..).zip(borders) {
        let (end, [x, y]) = match *curve {
            Curve::Segment([from, to]) => ("1", [0, 1].map(|i| format!("(1 - t)*({:?}) + t*({:?})", from[i], to[i]))),
            Curve::Circle { circle, is_hole } => {
                let ([x, y], radius, sign) = (circle.center, circle.radius, if is_hole { '-' } else { '+' });
                ("2*pi", [format!("{x:?} + {radius:?}*cos(t)"), format!("{y:?} {sign} {radius:?}*sin(t)")])
            }
        };
        script.code(&format!("  border side{number}(t = 0, {end}) {{ x = {x}; y = {y}; label = {label}; }}"));
    }
    let sides = (1..).zip(borders).map(|(number, border)| format!("side{number}({}*n)", border.edges));
    script.code(&format!("  int n = 1;\n  Th = buildmesh({});", joined(sides, " + ")));
}
