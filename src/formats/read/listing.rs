//! A mesh as it is gathered from a file, and the listed mesh that it becomes.

use std::collections::{BTreeMap, HashMap};

use common::geometry::{Bounds, Point, distance, distance_to_segment, lerp};
use common::message::{Refusal, msg};
use common::scene::{CurvedEdge, ListedMesh, limits};

use super::groups::{Groups, Label};
use super::outcome::{Notes, note_count, note_list, refuse};
use crate::mesh::Mesh;

type Curves = BTreeMap<String, Vec<[u32; 2]>>;

/// What has been read so far from a mesh file. Nodes are places in `points`.
#[derive(Default)]
pub struct Listing {
    pub points: Vec<Point>,
    /// The z of each point, if the file has any.
    pub heights: Vec<f64>,
    pub triangles: Vec<[u32; 3]>,
    pub regions: Groups<u32>,
    pub edges: Groups<[u32; 2]>,
    /// The edges that the file lists without a label.
    pub plain_edges: Vec<[u32; 2]>,
    /// A boundary edge takes the labels that both its ends have.
    pub nodes: Groups<u32>,
    curved: BTreeMap<[u32; 2], Vec<Point>>,
    /// The nodes of higher-order triangles other than their corners.
    further_nodes: Vec<u32>,
}

impl Listing {
    pub fn with_points(points: Vec<Point>) -> Self {
        Self { points, ..Self::default() }
    }

    /// Refuses `count` more triangles if they would pass the limit.
    pub fn check_room(&self, count: u64) -> Result<(), Refusal> {
        if count > (limits::TRIANGLES - self.triangles.len()) as u64 {
            return Err(refuse(msg!("import.too-many-triangles", limit = limits::TRIANGLES)));
        }
        Ok(())
    }

    /// Returns the triangle's place.
    pub fn add_triangle(&mut self, corners: [u32; 3], region: Option<Label>) -> Result<u32, Refusal> {
        self.check_room(1)?;
        let place = self.triangles.len() as u32;
        self.triangles.push(corners);
        region.map_or(Ok(()), |label| self.regions.add(label, place)).map(|()| place)
    }

    /// Takes the further nodes of a higher-order triangle: `per_side` along each side in turn, and then any inside it.
    pub fn curve_sides(&mut self, [a, b, c]: [u32; 3], further: &[u32], per_side: usize) {
        self.further_nodes.extend(further);
        for ([from, to], nodes) in [[a, b], [b, c], [c, a]].into_iter().zip(further.chunks(per_side.max(1))) {
            let point = |node: &u32| self.points[*node as usize];
            let (p, q) = (point(&from), point(&to));
            let slack = 1e-6 * distance(p, q) + Bounds::of([p, q]).round_off();
            if nodes.iter().any(|node| distance_to_segment(point(node), p, q) > slack) {
                let mut through: Vec<Point> = nodes.iter().map(point).collect();
                if from > to {
                    through.reverse();
                }
                self.curved.insert([from.min(to), from.max(to)], through);
            }
        }
    }

    /// Adds a triangle of three nodes or of six. Programs differ on the order of the last three, so each side takes the
    /// one that is nearest to its middle.
    pub fn add_element(&mut self, nodes: &[u32], region: Option<Label>) -> Result<(), Refusal> {
        let corners @ [a, b, c] = [nodes[0], nodes[1], nodes[2]];
        let point = |node: u32| self.points[node as usize];
        let nearest = |[from, to]: [u32; 2]| {
            let gap = |node: u32| distance(point(node), lerp(point(from), point(to), 0.5));
            nodes[3..].iter().copied().min_by(|&m, &n| gap(m).total_cmp(&gap(n)))
        };
        let middles: Vec<u32> = [[a, b], [b, c], [c, a]].into_iter().filter_map(nearest).collect();
        self.curve_sides(corners, &middles, 1);
        self.add_triangle(corners, region).map(drop)
    }

    /// Labels the nodes by their markers, of which 0 means none. The labels of edges say more, so any of those prevail.
    pub fn mark_nodes(&mut self, markers: &[i64]) -> Result<(), Refusal> {
        let mut marked = markers.iter().zip(0..).filter(|&(&marker, _)| marker != 0 && self.edges.is_empty());
        marked.try_for_each(|(&marker, node)| self.nodes.add(marker, node))
    }

    /// How many nodes belong to no triangle.
    pub fn unused_nodes(&self) -> usize {
        let mut is_used = vec![false; self.points.len()];
        self.triangles.as_flattened().iter().chain(&self.further_nodes).for_each(|&node| is_used[node as usize] = true);
        is_used.into_iter().filter(|is_used| !is_used).count()
    }

    /// The mesh, checked, with its triangles anticlockwise and only their corners as points.
    pub fn finish(self, notes: &mut Notes) -> Result<ListedMesh, Refusal> {
        self.check_level()?;
        note_count(notes, "import.unused-nodes", self.unused_nodes());
        let mut regions = self.regions.by_name(notes);
        // Programs write 0 on every triangle when there are no regions.
        if regions.len() == 1 && regions.get("0").is_some_and(|all| all.len() == self.triangles.len()) {
            regions.clear();
        }
        let given = ListedMesh {
            points: self.points.into(),
            triangles: self.triangles.into(),
            names: self.edges.by_name(notes).into(),
            regions: regions.into(),
            curved: self
                .curved
                .into_iter()
                .map(|(edge, through)| CurvedEdge { edge, through })
                .collect::<Vec<_>>()
                .into(),
        };
        let mesh = Mesh::listed(&given)?;

        let mut places = vec![None; given.points.len()];
        given.triangles.as_flattened().iter().for_each(|&node| places[node as usize] = Some(0));
        places.iter_mut().flatten().zip(0..).for_each(|(place, number)| *place = number);
        let mut names = edges_in_mesh(&mesh, &places, &given.names, &self.plain_edges, notes);
        names.extend(edges_between_nodes(&mesh, &places, self.nodes.by_name(notes), notes));
        let renumbered = |curved: &CurvedEdge| CurvedEdge {
            edge: curved.edge.map(|end| places[end as usize].unwrap_or_default()),
            through: curved.through.clone(),
        };
        Ok(ListedMesh {
            points: mesh.points().to_vec().into(),
            triangles: mesh.triangles().to_vec().into(),
            names: names.into(),
            curved: given.curved.iter().map(renumbered).collect::<Vec<_>>().into(),
            regions: given.regions,
        })
    }

    /// Refuses triangles that do not lie in one plane of constant z.
    fn check_level(&self) -> Result<(), Refusal> {
        let used = || self.triangles.as_flattened().iter().map(|&node| node as usize);
        if self.heights.is_empty() || self.triangles.is_empty() {
            return Ok(());
        }
        let width = Bounds::of(used().map(|node| self.points[node])).diameter();
        let heights = Bounds::of(used().map(|node| [self.heights[node], 0.0]));
        if heights.diameter() > 1e-9 * width + heights.round_off() {
            return Err(refuse(msg!("import.three-dimensional")));
        }
        Ok(())
    }
}

/// The named edges that are sides of triangles. `places` has the vertex of each node that is one.
fn edges_in_mesh(mesh: &Mesh, places: &[Option<u32>], named: &Curves, plain: &[[u32; 2]], notes: &mut Notes) -> Curves {
    let named = named.iter().flat_map(|(name, edges)| edges.iter().map(move |edge| (Some(name), edge)));
    let listed: Vec<_> = named.chain(plain.iter().map(|edge| (None, edge))).collect();
    // No face joins a vertex to itself.
    let ends = |&[a, b]: &[u32; 2]| places[a as usize].zip(places[b as usize]).unwrap_or_default();
    let both_ways: Vec<_> = listed.iter().map(|(_, edge)| ends(edge)).flat_map(|(a, b)| [[a, b], [b, a]]).collect();
    let (mut curves, mut strays) = (Curves::new(), 0);
    for ((name, _), faces) in listed.into_iter().zip(mesh.faces_between(&both_ways).chunks(2)) {
        match (name, faces[0].or(faces[1])) {
            (Some(name), Some(face)) => curves.entry(name.clone()).or_default().push(mesh.ends(&face)),
            (None, Some(_)) => {}
            (_, None) => strays += 1,
        }
    }
    note_count(notes, "import.stray-edges", strays);
    curves
}

/// For each named set of nodes, the boundary edges with both ends in it.
fn edges_between_nodes(
    mesh: &Mesh,
    places: &[Option<u32>],
    sets: BTreeMap<String, Vec<u32>>,
    notes: &mut Notes,
) -> Curves {
    let mut next: HashMap<u32, Vec<u32>> = HashMap::new();
    mesh.boundary.iter().map(|edge| mesh.ends(edge)).for_each(|[from, to]| next.entry(from).or_default().push(to));
    let (mut curves, mut incomplete) = (Curves::new(), Vec::new());
    for (name, nodes) in sets {
        let vertices: Vec<u32> = nodes.iter().filter_map(|&node| places[node as usize]).collect();
        let leaving =
            vertices.iter().flat_map(|&from| next.get(&from).into_iter().flatten().map(move |&to| [from, to]));
        let edges: Vec<[u32; 2]> = leaving.filter(|[_, to]| vertices.binary_search(to).is_ok()).collect();
        // Only for whole loops is there no doubt about which edges are meant.
        if edges.len() != vertices.len() {
            incomplete.push(name.clone());
        }
        curves.extend((!edges.is_empty()).then_some((name, edges)));
    }
    note_list(notes, "import.node-labels", incomplete);
    curves
}
