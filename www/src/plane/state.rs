//! The state that the parts of the plane lab share: the solver's answers, the drawing tool, and the marks and input
//! handlers that the selected question adds to the picture.

use common::contour::{Contour, ShapeId};
use common::geometry::Point;
use common::message::Refusal;
use common::picture::PictureFacts;
use common::protocol::Slot;
use common::report::Report;
use common::scene::{Course, Domain, Field, Parameters, PlaneScene, PlaneStudy, Scene};

use super::event::PictureEvent;
use super::marks::Mark;
use super::tools::{Target, Tool, target_at};
use crate::prelude::*;
use crate::scroll;

/// A solve slower than this, in ms, cannot keep up with a drag.
const FRAME: f64 = 20.0;
/// The coarse mesh that is shown during a drag keeps at least this many triangles.
const LEAST_PREVIEW: f64 = 2500.0;

/// The plane lab's shared state. It holds only signals, so it is cheap to copy into closures.
#[derive(Clone, Copy)]
pub struct Plane {
    /// The scene with its studies removed, except adaptivity, which determines the mesh. Experiments start from this.
    pub problem: ReadSignal<Rc<PlaneScene>>,
    /// What the domain's curves depend on.
    pub geometry: ReadSignal<(Option<Domain>, Parameters)>,
    /// The curves of each shape whose formulas can be read.
    pub shapes: ReadSignal<Rc<Vec<(ShapeId, Contour)>>>,
    pub solved: Query<PictureFacts>,
    /// The solution for the Laplacian on the same mesh, while the view compares it with the scene's operator.
    pub laplacian: Query<PictureFacts>,
    pub errors: Query<Report>,
    pub refusal: ReadSignal<Option<Refusal>>,
    /// What the colours show: the view's field, unless the selected question has chosen another.
    pub field: ReadSignal<Field>,
    /// The fraction of the triangles to keep in a coarser mesh, during a drag that the full solve cannot keep up with.
    pub preview: Signal<Option<f64>>,
    pub tool: Signal<Tool>,
    /// Whether a drag refines the mesh under it.
    pub brush: Signal<bool>,
    /// Whether the domain is safe from the pointer, as it is in a lecture until the lecturer asks.
    pub is_locked: Signal<bool>,
    /// Whether the user has just tried to move the locked domain.
    pub has_met_lock: Signal<bool>,
    pub selection: Signal<Option<Target>>,
    /// The part of the boundary whose condition is being edited, by name. `None` is the whole boundary.
    pub part: Signal<Option<String>>,
    /// The region whose material is being edited, by name.
    pub region: Signal<Option<String>>,
    /// The control that a click on the picture last asked to see.
    revealed: Signal<&'static str>,
    pub snap: Signal<bool>,
    /// The vertices of a polygon that is not closed yet, or the first corner of a rectangle or circle.
    pub sketch: ReadSignal<Vec<Point>>,
    /// Where the pointer, or the keyboard's cursor, is on the flat picture.
    pub pointer: Signal<Option<Point>>,
    /// The field's value under the pointer.
    pub reading: Signal<Option<(Point, f64)>>,
    pub(super) layers: Registry<dyn Fn() -> Vec<Mark>>,
    pub(super) gestures: Registry<dyn Fn(PictureEvent) -> bool>,
    fields: Registry<dyn Fn() -> Option<Field>>,
    studies: Registry<dyn Fn(&mut PlaneStudy)>,
    /// The field that the selected question has chosen.
    pub asked: ReadSignal<Option<Field>>,
}

impl Plane {
    pub fn new() -> Self {
        let problem = create_memo(|| Rc::new(PlaneScene::read(PlaneScene::without_studies)));
        let fields = Registry::<dyn Fn() -> Option<Field>>::new();
        let asked = create_selector(move || fields.all().iter().find_map(|field| field()));
        let field = create_selector(move || {
            view(|view| asked.get().filter(|&field| Some(field) != view.declined_field).unwrap_or(view.field))
        });
        let mut last_asked = None;
        create_effect(move || {
            let before = std::mem::replace(&mut last_asked, asked.get());
            if before.is_some() && before == app().view.with_untracked(|view| view.declined_field) {
                dom::soon(|| app().edit_view(|view| view.declined_field = None));
            }
        });
        let preview = create_signal(None);
        let studies = Registry::<dyn Fn(&mut PlaneStudy)>::new();
        let drawn = move || {
            let mut scene = PlaneScene::clone(&problem.get_clone()).without_errors();
            studies.all().iter().for_each(|ask| ask(&mut scene.study));
            if let Some(share) = preview.get() {
                scene.mesh = scene.mesh.thinned(share);
                scene.study.adapt = None;
            }
            scene
        };
        let workers = workers();
        let compare = create_selector(|| view(|view| view.compare));
        let picture = move |scene, slot| Job::Picture { scene: Rc::new(scene), field: field.get(), slot };
        let solved = query(workers.picture, move || Some(picture(drawn(), Slot::Main)));
        let geometry = create_selector(|| PlaneScene::read(|scene| (scene.domain.clone(), scene.parameters.clone())));
        let shapes = create_memo(move || {
            geometry.with(|(domain, parameters)| {
                let read = |id| Some((id, domain.as_ref()?.shape(id)?.contour(id, parameters, 0.0).ok()?));
                Rc::new(domain.iter().flat_map(Domain::ids).filter_map(read).collect())
            })
        });
        Self {
            problem,
            geometry,
            shapes,
            solved,
            laplacian: query(workers.picture, move || compare.get().then(|| picture(drawn(), Slot::Comparison))),
            errors: query(workers.errors, move || preview.get().is_none().then(|| Job::Errors(problem.get_clone()))),
            refusal: create_selector(move || solved.refusal()),
            field,
            preview,
            tool: create_signal(Tool::Select),
            brush: create_signal(false),
            is_locked: create_signal(app().presenting.get_untracked()),
            has_met_lock: create_signal(false),
            selection: create_signal(None),
            part: create_signal(None),
            region: create_signal(None),
            revealed: create_signal(""),
            snap: create_signal(false),
            sketch: app().sketch.points(),
            pointer: create_signal(None),
            reading: create_signal(None),
            layers: Registry::new(),
            gestures: Registry::new(),
            fields,
            studies,
            asked,
        }
    }

    /// Reads the report that came with the picture. It has no error norms: those are in [`Self::errors`].
    pub fn report<T>(self, read: impl FnOnce(&Report) -> T) -> Option<T> {
        self.solved.read(|solved| read(&solved.report))
    }

    /// A job that solves the problem with the study that `ask` switches on. `None` during a coarse preview.
    pub fn study(self, ask: impl FnOnce(&mut PlaneScene)) -> Option<Job> {
        let mut scene = PlaneScene::clone(&self.problem.get_clone());
        ask(&mut scene);
        self.preview.get().is_none().then(|| Job::Report(Rc::new(Scene::Plane(scene))))
    }

    /// A job that asks the solver's experiment of this name about the problem, once `prepare` has adjusted it.
    pub fn experiment(self, name: &str, prepare: impl FnOnce(&mut PlaneScene)) -> Option<Job> {
        let mut scene = PlaneScene::clone(&self.problem.get_clone());
        prepare(&mut scene);
        self.preview.get().is_none().then(|| Job::Experiment { name: name.to_owned(), scene: Rc::new(scene) })
    }

    /// Adds a cheap study to each solve for the picture, so that the two keep in step, while the calling view exists.
    pub fn study_with_picture(self, ask: impl Fn(&mut PlaneStudy) + 'static) {
        self.studies.add(Rc::new(ask));
    }

    /// Draws marks over the 2D picture, for as long as the calling view exists.
    pub fn layer(self, marks: impl Fn() -> Vec<Mark> + 'static) {
        self.layers.add(Rc::new(marks));
    }

    /// Offers touches to `gesture` before the domain's editor, for as long as the calling view exists. `gesture` claims
    /// a touch by returning true. If it claims a press, it also gets the drag and the release that follow.
    pub fn gesture(self, gesture: impl Fn(PictureEvent) -> bool + 'static) {
        self.gestures.add(Rc::new(gesture));
    }

    /// Colours the picture by another field, for as long as the calling view exists.
    pub fn show_field(self, field: impl Fn() -> Option<Field> + 'static) {
        self.fields.add(Rc::new(field));
    }

    /// Shows the field that the user chose. It overrides the question's field until the question asks for another.
    pub fn choose_field(self, field: Field) {
        let asked = self.asked.get();
        app().edit_view(|view| match asked == Some(field) {
            true => view.declined_field = None,
            false => (view.field, view.declined_field) = (field, asked),
        });
    }

    /// What the pointer is on.
    pub fn target_at(self, touch: PictureEvent) -> Option<Target> {
        let shapes = self.shapes.get_clone();
        let named = || {
            self.region.get_clone().or(self.part.get_clone()).and_then(|name| ShapeId::of_part(&name)).map(|(id, _)| id)
        };
        let chosen = self.selection.get().map_or_else(named, Target::shape);
        PlaneScene::read(|scene| target_at(scene, &shapes, touch.at, touch.reach, chosen))
    }

    /// A region may cover the picture, so a drag inside it pans until it is selected. Typed curves stay where they are.
    pub fn can_drag(self, target: Target) -> bool {
        let courses = |id| PlaneScene::read(|scene| scene.chain(id)).map(|chain| chain.courses).unwrap_or_default();
        let is_typed = |course: &Course| matches!(course, Course::Typed(_));
        match target {
            Target::Shape(ShapeId::Region(_)) if self.selection.get() != Some(target) => false,
            Target::Shape(id) => !courses(id).iter().any(is_typed),
            Target::Side(id, Some(side)) => !courses(id).get(side).is_some_and(is_typed),
            _ => true,
        }
    }

    /// Selects a part of the boundary or a region, and shows its data, or else those of the selected source.
    pub fn pick(self, part: Option<String>, region: Option<String>) {
        let is_source = matches!(self.selection.get(), Some(Target::Source(_)));
        let controls =
            [(part.is_some(), "boundary.editor"), (region.is_some(), "material.editor"), (is_source, "source.editor")];
        self.part.set(part);
        self.region.set(region);
        controls.into_iter().filter(|control| control.0).for_each(|control| self.reveal(control.1));
    }

    /// Brings a control of the side panel into view.
    pub fn reveal(self, control: &'static str) {
        self.revealed.set(control);
        dom::after(0.0, move || {
            app().show_panels(true);
            dom::control(control).iter().for_each(|control| scroll::reveal(control));
        });
    }

    /// Opens a fold whenever `control`, which is inside it, is to be revealed.
    pub fn opens_for(self, control: &'static str, open: Signal<bool>) {
        create_effect(move || {
            if self.revealed.get() == control {
                dom::soon(move || _ = open.is_alive().then(|| open.set(true)));
            }
        });
    }

    /// Call when a drag starts to change the domain. If solves cannot keep up, a coarser mesh is used until it ends.
    pub fn begin_preview(self) {
        let share = self.report(|report| {
            let (times, triangles) = (report.solver.as_ref()?.milliseconds, report.mesh.as_ref()?.triangles as f64);
            // The last solve may have reused its mesh and matrix, which a drag cannot.
            let time = (times.mesh + times.assembly + times.solve + times.measures).max(1e-3 * report.unknowns as f64);
            Some((FRAME / time).max(LEAST_PREVIEW / triangles))
        });
        self.preview.set(share.flatten().filter(|&share| share < 0.5));
    }

    pub fn end_preview(self) {
        if self.preview.get_untracked().is_some() {
            self.preview.set(None);
        }
    }
}

/// A list of closures, the newest first. Each is removed when the view that added it is removed.
pub struct Registry<T: ?Sized + 'static> {
    items: Signal<Vec<Rc<T>>>,
}

impl<T: ?Sized> Clone for Registry<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized> Copy for Registry<T> {}

impl<T: ?Sized> Registry<T> {
    fn new() -> Self {
        Self { items: create_signal(Vec::new()) }
    }

    pub fn all(self) -> Vec<Rc<T>> {
        self.items.get_clone()
    }

    fn add(self, item: Rc<T>) {
        self.change(|items| items.insert(0, item.clone()));
        on_cleanup(move || self.change(|items| items.retain(|other| !Rc::ptr_eq(other, &item))));
    }

    /// Changes the list now but notifies its readers later, since views are added and removed during an update.
    fn change(self, change: impl FnOnce(&mut Vec<Rc<T>>)) {
        if self.items.is_alive() {
            self.items.update_silent(change);
            dom::soon(move || _ = self.items.is_alive().then(|| self.items.update(|_| ())));
        }
    }
}
