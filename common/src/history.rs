//! Undo and redo.

const DEPTH: usize = 200;

/// The states to undo and redo. Consecutive edits with the same name make one step, until [`Self::end_undo_step`] is called.
#[derive(Debug)]
pub struct History<State> {
    past: Vec<State>,
    future: Vec<State>,
    /// The name of the step that further edits may join, and the states to redo that its first edit discarded.
    open_step: Option<(String, Vec<State>)>,
}

impl<State> Default for History<State> {
    fn default() -> Self {
        Self { past: Vec::new(), future: Vec::new(), open_step: None }
    }
}

impl<State> History<State> {
    /// Notes the state that an edit is about to replace.
    pub fn record(&mut self, name: &str, before: State) {
        if self.open_step.as_ref().is_some_and(|(open, _)| open == name) {
            return;
        }
        self.open_step = Some((name.to_owned(), std::mem::take(&mut self.future)));
        self.past.push(before);
        if self.past.len() > DEPTH {
            self.past.remove(0);
        }
    }

    pub fn end_undo_step(&mut self) {
        self.open_step = None;
    }

    /// Forgets the open step as if it had never begun, and gives the state before it.
    pub fn cancel_undo_step(&mut self) -> Option<State> {
        self.future = self.open_step.take()?.1;
        self.past.pop()
    }

    pub fn before_open_step(&self) -> Option<&State> {
        self.past.last().filter(|_| self.open_step.is_some())
    }

    /// Goes back one step. `present` is given the state being restored, and returns the one that redo will bring back.
    pub fn undo(&mut self, present: impl FnOnce(&State) -> State) -> Option<State> {
        self.end_undo_step();
        self.past.pop().inspect(|state| self.future.push(present(state)))
    }

    pub fn redo(&mut self, present: impl FnOnce(&State) -> State) -> Option<State> {
        self.end_undo_step();
        self.future.pop().inspect(|state| self.past.push(present(state)))
    }

    pub fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_drag_is_one_step_and_a_new_edit_ends_redo() {
        let mut history = History::default();
        (0..5).for_each(|state| history.record("drag", state));
        history.end_undo_step();
        history.record("drag", 5);
        assert_eq!(history.undo(|_| 6), Some(5));
        assert_eq!(history.undo(|_| 5), Some(0));
        assert!(!history.can_undo());
        assert_eq!(history.redo(|_| 0), Some(5));
        history.record("type", 5);
        assert!(!history.can_redo());
        assert_eq!(history.cancel_undo_step(), Some(5));
        assert_eq!((history.cancel_undo_step(), history.redo(|_| 5)), (None, Some(6)));
    }
}
