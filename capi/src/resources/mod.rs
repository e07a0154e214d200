//! What a device makes for a program: each resource's description, memory and bookkeeping.
//!
//! A resource has up to two copies. Its **memory** is what locks point into, and never moves. The
//! **stored** copy is the library's, which draws read. Moving texels between them may end a frame,
//! so that is the device's work.

mod buffer;
mod declaration;
mod description;
mod layout;
mod memory;
mod texture;

use std::cell::Cell;
use std::rc::{Rc, Weak};

pub use buffer::{Buffer, Contents, StoredBuffer};
pub use declaration::{Declaration, Source};
pub use description::{Description, Kind};
pub use layout::{Layout, Region};
pub use texture::{Lock, Stored, Surface, Texture};

use crate::sdk::D3DPOOL_MANAGED;

/// Only managed resources keep a priority, and nothing here is evicted by it.
pub struct Priority(Option<Cell<u32>>);

impl Priority {
    fn new(pool: u32) -> Self {
        Self((pool == D3DPOOL_MANAGED).then(Cell::default))
    }

    pub fn get(&self) -> u32 {
        self.0.as_ref().map_or(0, Cell::get)
    }

    pub fn replace(&self, priority: u32) -> u32 {
        self.0.as_ref().map_or(0, |kept| kept.replace(priority))
    }
}

/// The objects of one kind that are still alive.
pub struct Roster<T>(Vec<Weak<T>>);

impl<T> Default for Roster<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> Roster<T> {
    pub fn add(&mut self, object: T) -> Rc<T> {
        if self.0.len() == self.0.capacity() {
            self.0.retain(|object| object.strong_count() > 0);
            self.0.reserve(self.0.len());
        }
        let object = Rc::new(object);
        self.0.push(Rc::downgrade(&object));
        object
    }

    pub fn iter(&self) -> impl Iterator<Item = Rc<T>> {
        self.0.iter().filter_map(Weak::upgrade)
    }
}
