//! Knowing a state that the frame has had before, without building its key again.
//!
//! It follows the few settings that have changed since some base state. Equal values of those
//! mean an equal state, but for the constants that each draw has its own copy of.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use foldhash::HashMap;

use crate::state::{Change, ChangePlace};

const MOST_PLACES: usize = 24;
const MOST_STATES: usize = 1024;

#[derive(Clone, Copy, Default)]
struct Values {
    all: [u64; MOST_PLACES],
    len: usize,
}

impl PartialEq for Values {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.all[..self.len] == other.all[..other.len]
    }
}

impl Eq for Values {}

impl Hash for Values {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write(bytemuck::cast_slice(&self.all[..self.len]));
    }
}

/// What was worked out for each state, as a `T`.
pub(super) struct StateMemo<T> {
    places: Vec<ChangePlace>,
    values: Values,
    known: HashMap<Values, usize>,
    results: Vec<T>,
    current: usize,
}

impl<T> Default for StateMemo<T> {
    fn default() -> Self {
        let (places, values, known, results) = Default::default();
        Self { places, values, known, results, current: 0 }
    }
}

impl<T> StateMemo<T> {
    /// Makes the present state the base. The current result stays until another is remembered.
    pub fn rebase(&mut self) {
        self.places.clear();
        self.values.len = 0;
        self.known.clear();
    }

    pub fn clear(&mut self) {
        self.rebase();
        self.results.clear();
    }

    /// Takes note of a change to the key or to the shared constants.
    #[inline(always)]
    pub fn follow(&mut self, change: &Change) {
        // The frame keeps what these addresses point to alive, and unchanged.
        let value = match change {
            Change::Render { value, .. }
            | Change::Stage { value, .. }
            | Change::Sampler { value, .. } => u64::from(*value),
            Change::Texture(_, None) => 0,
            Change::Texture(_, Some(bound)) => Arc::as_ptr(&bound.contents).addr() as u64,
            Change::Declaration(Some(declaration)) => Arc::as_ptr(&declaration.0).addr() as u64,
            _ => return self.rebase(),
        };
        let place = change.place();
        let position = match self.places.iter().position(|&known| known == place) {
            Some(position) => position,
            None if self.places.len() == MOST_PLACES => return self.rebase(),
            None => {
                self.places.push(place);
                self.values.len += 1;
                self.values.len - 1
            }
        };
        self.values.all[position] = value;
    }

    /// The result that was last found or remembered.
    #[inline]
    pub fn current(&self) -> Option<&T> {
        self.results.get(self.current)
    }

    /// Makes the present state's result the current one, if there is one that `fits`.
    #[inline]
    pub fn find(&mut self, fits: impl Fn(&T) -> bool) -> bool {
        let found = self.known.get(&self.values).filter(|&&index| fits(&self.results[index]));
        found.map(|&index| self.current = index).is_some()
    }

    pub fn remember(&mut self, result: T) {
        if self.known.is_empty() || self.results.len() == MOST_STATES {
            self.clear();
        }
        self.current = self.results.len();
        self.results.push(result);
        self.known.insert(self.values, self.current);
    }
}
