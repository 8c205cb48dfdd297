//! Python functions for what scikit-fem lacks. A script has only those that it calls.

use super::labels::Periodic;
use super::statement::Statement;
use super::{Plane, Script, joined};

const MATERIAL: &str = "

def material(basis):
    @python-material
    number = np.zeros(basis.mesh.nelements)
    for m, triangles in basis.mesh.subdomains.items():
        number[triangles] = m
    return (number if basis.tind is None else number[basis.tind])[:, None]*np.ones(basis.dx.shape)";

const TWINS: &str = "

def twins(basis, first, second, shift):
    @python-twins
    def nodes_on(side):
        nodes = np.array([basis.get_dofs(np.array([facet])).all() for facet in basis.mesh.boundaries[side]])
        places = basis.doflocs.T[nodes]
        return nodes.ravel(), (places + places.mean(axis=1, keepdims=True)).reshape(-1, 2)/2

    (these, here), (those, there) = nodes_on(first), nodes_on(second)
    return these, those[KDTree(there).query(here + shift)[1]]";

pub fn write(script: &mut Script, plane: &Plane, statement: &Statement) {
    if !plane.probes.is_empty() || !plane.problem.sources.is_empty() {
        delta(script, plane.space().geometry.is_curved());
    }
    if statement.has_materials {
        script.code(MATERIAL);
    }
    if statement.uses_inset() {
        inside(script, statement);
    }
    if !statement.labels.periodic.is_empty() {
        script.code(TWINS);
        periodic(script, statement);
    }
}

/// The code for the nodes that have Dirichlet data, if any has.
pub fn fixed_nodes(statement: &Statement) -> Option<String> {
    let names = joined(statement.dirichlet().map(|condition| &condition.name), ", ");
    (!names.is_empty()).then(|| format!("basis.get_dofs([{names}]).all()"))
}

/// scikit-fem's own `probes` finds no point on a curved mesh, and refuses one between a chord and its arc.
fn delta(script: &mut Script, is_curved: bool) {
    script.code(
        "

def delta(basis, x, y):
    @value-at
    def depth(X): return np.minimum(X.min(axis=0), 1 - X.sum(axis=0))[:, 0]

    mesh, point = basis.mesh, np.array([x, y])[:, None, None]
    triangles, X = np.arange(mesh.nelements), fem.MappingAffine(mesh).invF(point)",
    );
    if is_curved {
        script.code(
            "    @python-newton
    triangles = np.argsort(-depth(X))[:4]
    X = X[:, triangles]
    for _ in range(12):
        miss = point - basis.mapping.F(X, triangles)
        X = X + np.einsum(\"ijkl,jkl->ikl\", basis.mapping.invDF(X, triangles), miss)",
        );
    }
    script.code(
        "    best = np.nanargmax(depth(X))
    there = fem.Basis(mesh, basis.elem, elements=triangles[[best]], quadrature=(X[:, best], np.ones(1)))
    return LinearForm(lambda v, w: v).assemble(there)/there.dx.sum()",
    );
}

fn inside(script: &mut Script, statement: &Statement) {
    let (inset, is_exact) = (statement.inset, statement.is_exact_from_inside);
    if is_exact || statement.dirichlet().any(|condition| condition.is_from_inside) {
        script.code(&format!(
            "

def inside(basis):
    @inside
    centres = np.empty_like(basis.doflocs)
    centres[:, basis.element_dofs] = basis.mesh.p[:, basis.mesh.t].mean(axis=1)[:, None]
    return basis.doflocs + {inset:e}*(centres - basis.doflocs)"
        ));
    }
    if statement.natural().any(|condition| is_exact || condition.is_from_inside) {
        script.code(&format!(
            "

def inside_edges(edges):
    @inside
    points, centres = edges.global_coordinates(), edges.mesh.p[:, edges.mesh.t[:, edges.tind]].mean(axis=1)
    return points + {inset:e}*(centres[:, :, None] - points)"
        ));
    }
}

fn periodic(script: &mut Script, statement: &Statement) {
    let pair = |Periodic { labels: [first, second], shift: [x, y], .. }: &Periodic| {
        format!("twins(basis, {first}, {second}, [{x:?}, {y:?}])")
    };
    let pairs = joined(statement.labels.periodic.iter().map(pair), ", ");
    let fixed = fixed_nodes(statement).unwrap_or_else(|| "np.array([], dtype=int)".to_owned());
    script.code(&format!(
        "

def periodic(basis):
    def ones(rows, columns, width): return csr_matrix((np.ones(len(rows)), (rows, columns)), (basis.N, width))

    fixed = {fixed}
    pairs = np.hstack([{pairs}])
    count, group = connected_components(ones(*pairs, basis.N), directed=False)
    @python-original
    original = np.empty(count, dtype=int)
    original[group] = np.arange(basis.N)
    original[group[fixed]] = fixed
    original = original[group]
    original[fixed] = fixed
    free = np.flatnonzero(~np.isin(original, fixed))
    unknowns, number = np.unique(original[free], return_inverse=True)
    return ones(free, number, len(unknowns)), original"
    ));
}
