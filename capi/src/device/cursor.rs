//! The device's mouse cursor, which is the system's own where there is one.

use super::Device;
use crate::platform::Cursor;
use crate::refusal::{OrInvalid, Result, ensure};
use crate::resources::Surface;
use crate::sdk::*;

#[derive(Default)]
pub(super) struct CursorState {
    cursor: Option<Cursor>,
    is_set: bool,
    is_shown: bool,
}

impl Device {
    /// `SetCursorProperties`.
    pub fn set_cursor(&mut self, hot_spot: [u32; 2], picture: Option<Surface>) -> Result {
        let picture = picture.or_invalid("the cursor is null")?;
        ensure(picture.description().format == D3DFMT_A8R8G8B8, "a cursor must be A8R8G8B8")?;
        let (layout, screen) = (picture.layout(), self.adapter.display_mode().size);
        let fits = (0..2)
            .all(|axis| layout.size[axis].is_power_of_two() && layout.size[axis] <= screen[axis]);
        ensure(fits, "a cursor's sides must be powers of two that fit the screen")?;
        self.engine.refresh_memory(&picture)?;
        let mut memory = picture.texture.memory.borrow_mut();
        let texels = &memory.bytes()?[layout.offset..][..layout.bytes()];
        let cursor = Cursor::new([layout.size[0], layout.size[1]], hot_spot, texels);
        if let Some(cursor) = cursor.as_ref().filter(|_| self.cursor.is_shown) {
            cursor.show(true);
        }
        (self.cursor.cursor, self.cursor.is_set) = (cursor, true);
        Ok(())
    }

    /// `ShowCursor`, which gives the earlier state and does nothing until there is a cursor.
    pub fn show_cursor(&mut self, is_shown: bool) -> bool {
        if let Some(cursor) = &self.cursor.cursor {
            cursor.show(is_shown);
        }
        std::mem::replace(&mut self.cursor.is_shown, is_shown && self.cursor.is_set)
    }

    /// `SetCursorPosition`.
    pub fn move_cursor(&self, position: [i32; 2]) {
        if let Some(cursor) = &self.cursor.cursor {
            cursor.move_to(position);
        }
    }
}
