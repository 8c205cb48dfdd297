//! Reading and editing the open scene as one lab's own scene type, without matching on the [`Scene`] enum.

use common::scene::{IntervalScene, LineScene, MixedScene, PlaneScene, ResidualsScene, Scene};

use crate::app::{app, scene};

/// A lab's scene type, through which the open scene is read and edited: `PlaneScene::read(|scene| scene.element)`.
pub trait OpenScene: Sized + 'static {
    /// Reads `scene` as this type. If it is another lab's, `read` gets a blank scene: while the user switches labs, the
    /// old lab's controls may read once more.
    fn within<T>(scene: &Scene, read: impl FnOnce(&Self) -> T) -> T;

    /// Changes `scene` as this type. Does nothing if it is another lab's.
    fn change_within(scene: &mut Scene, change: impl FnOnce(&mut Self));

    fn read<T>(read: impl FnOnce(&Self) -> T) -> T {
        scene(|scene| Self::within(scene, read))
    }

    /// Changes the scene, as one step to undo.
    fn edit(change: impl FnOnce(&mut Self)) {
        app().edit(|scene| Self::change_within(scene, change));
    }

    /// Changes the scene during a drag or typing. Successive edits with the same `name` form one undo step.
    fn edit_live(name: &str, change: impl FnOnce(&mut Self)) {
        app().edit_live(name, |scene| Self::change_within(scene, change));
    }
}

impl OpenScene for Scene {
    fn within<T>(scene: &Scene, read: impl FnOnce(&Self) -> T) -> T {
        read(scene)
    }

    fn change_within(scene: &mut Scene, change: impl FnOnce(&mut Self)) {
        change(scene);
    }
}

/// Implements [`OpenScene`] for a type that a pattern finds inside a [`Scene`].
macro_rules! open_scene {
    ($type:ty, $keys:ident in $pattern:pat) => {
        impl OpenScene for $type {
            fn within<T>(scene: &Scene, read: impl FnOnce(&Self) -> T) -> T {
                let blank;
                read(if let $pattern = scene {
                    $keys
                } else {
                    blank = Self::default();
                    &blank
                })
            }

            fn change_within(scene: &mut Scene, change: impl FnOnce(&mut Self)) {
                if let $pattern = scene {
                    change($keys);
                }
            }
        }
    };
}

open_scene!(PlaneScene, keys in Scene::Plane(keys));
open_scene!(LineScene, keys in Scene::Line(keys));
open_scene!(ResidualsScene, keys in Scene::Residuals(keys));
open_scene!(MixedScene, keys in Scene::Mixed(keys));
open_scene!(IntervalScene, base in Scene::Line(LineScene { base, .. })
    | Scene::Residuals(ResidualsScene { base, .. })
    | Scene::Mixed(MixedScene { base, .. }));
