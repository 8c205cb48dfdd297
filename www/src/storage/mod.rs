//! Keeps the scene between visits: in the page's URL, and autosaved in the browser's storage.

mod address;
mod autosave;

use common::scene::examples::Example;
use common::scene::{Lab, Scene};
use web_sys::Event;

use crate::prelude::*;

pub use address::{is_embedded, link};
pub use autosave::Work;

/// How long after the last change, in ms, the scene is written. Leaving the page writes it at once.
const PAUSE: f64 = 300.0;

/// The scene to start with, and a message if the URL asks for one that cannot be opened. In order of preference: what
/// was on screen before a reload, the scene in the link, the example that the URL names, the last saved work, the
/// opening example.
pub fn first_scene() -> (Scene, Option<Message>) {
    if let Some(scene) = autosave::before_reload() {
        return (scene, None);
    }
    let linked = address::fragment().map(|fragment| common::link::unpack(&fragment));
    let example = dom::url_parameter("example")
        .map(|id| Example::find(&id).and_then(Example::scene).ok_or(msg!("keep.no-example", name = id)));
    let asked = linked.map(|scene| scene.map_err(|refusal| refusal.message)).or(example);
    let fallback = || autosave::latest().filter(|_| !is_embedded()).unwrap_or_else(|| Example::opening(Lab::Plane));
    match asked {
        Some(Ok(scene)) => (scene, None),
        Some(Err(why)) => (fallback(), Some(why)),
        None => (fallback(), None),
    }
}

/// Starts writing the scene to the URL and to storage whenever it changes.
pub fn attach() {
    let saver = Rc::new(autosave::Saver::new());
    // The opening scene counts as the first change. It is written only after a reload, when the URL may be out of date.
    let (changes, written) = (create_signal(0_u32), create_signal(u32::from(!autosave::was_reloaded())));
    let pending = saver.clone();
    let write = Rc::new(move || {
        if written.replace_silent(changes.get()) != changes.get() {
            address::write();
            autosave::keep_for_reload();
            pending.write();
        }
    });
    let later = write.clone();
    create_effect(move || {
        app().view.track();
        saver.note(app().opened.get(), app().scene.get_clone());
        let change = changes.update_silent(|count| {
            *count += 1;
            *count
        });
        let write = later.clone();
        dom::after(PAUSE, move || _ = (changes.get() == change).then(|| write()));
    });
    for name in ["pagehide", "beforeunload", "visibilitychange"] {
        let write = write.clone();
        dom::listen(&dom::window(), name, move |_: Event| write());
    }
    dom::listen(&dom::window(), "hashchange", |_: Event| {
        match address::fragment().map(|fragment| common::link::unpack(&fragment)) {
            Some(Ok(scene)) => app().open(scene),
            Some(Err(refusal)) => app().announce(refusal.message),
            None => {}
        }
    });
}
