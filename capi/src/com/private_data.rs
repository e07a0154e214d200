//! What a program attaches to a resource.
//!
//! The program's own objects run its code in `AddRef` and `Release`, and that may call back, so
//! neither is called while the list is borrowed.

use std::ffi::c_void;
use std::rc::Rc;

use super::{In, Out, This};
use crate::refusal::{Refusal, Result, ensure, ensure_or};
use crate::sdk::{D3DERR_MOREDATA, D3DERR_NOTFOUND, D3DSPD_IUNKNOWN, Guid};

pub(super) type PrivateData = Vec<(Guid, Rc<Value>)>;

pub(super) enum Value {
    Bytes(Vec<u8>),
    Unknown(Unknown),
}

/// A counted reference to any COM object.
pub(super) struct Unknown(*const c_void);

impl Unknown {
    const ADD_REF: usize = 1;
    const RELEASE: usize = 2;

    fn call(&self, slot: usize) {
        type Method = extern "system" fn(*const c_void) -> u32;
        // SAFETY: the program said that this is an `IUnknown`, which starts with a pointer to its
        // vtable, and the reference that we hold or are just taking keeps it alive.
        let method = unsafe { self.0.cast::<*const Method>().read().add(slot).read() };
        method(self.0);
    }
}

impl Drop for Unknown {
    fn drop(&mut self) {
        self.call(Self::RELEASE);
    }
}

fn not_found() -> Refusal {
    Refusal::new(D3DERR_NOTFOUND, "the resource has no data under that GUID")
}

impl This {
    pub fn set_private_data(self, id: Guid, data: In<u8>, size: u32, flags: u32) -> Result {
        let list = &self.identity()?.private_data;
        let value = if flags & D3DSPD_IUNKNOWN == 0 {
            // SAFETY: `size` is the length of the data, which is copied at once.
            Value::Bytes(unsafe { data.bytes(size.into()) }?.to_vec())
        } else {
            let is_pointer = size as usize == size_of::<usize>() && !data.is_null();
            ensure(is_pointer, "an IUnknown is null, or its size is not that of a pointer")?;
            let unknown = Unknown(data.address().cast());
            unknown.call(Unknown::ADD_REF);
            Value::Unknown(unknown)
        };
        let _replaced = self.take_private_data(id);
        list.borrow_mut().push((id, Rc::new(value)));
        Ok(())
    }

    pub fn get_private_data(self, id: Guid, data: Out<u8>, size: Out<u32>) -> Result {
        let list = &self.identity()?.private_data;
        let value = list.borrow().iter().find(|entry| entry.0 == id).map(|entry| entry.1.clone());
        let value = value.ok_or_else(not_found)?;
        let bytes = match &*value {
            Value::Bytes(bytes) => bytes.as_slice(),
            Value::Unknown(unknown) => &unknown.0.expose_provenance().to_ne_bytes(),
        };
        let room = size.read()?;
        size.write(bytes.len() as u32)?;
        if data.is_null() {
            return Ok(());
        }
        ensure_or(D3DERR_MOREDATA, room as usize >= bytes.len(), "the data does not fit")?;
        if let Value::Unknown(unknown) = &*value {
            unknown.call(Unknown::ADD_REF);
        }
        // SAFETY: the program said how much room there is, and it is enough.
        unsafe { data.write_all(bytes) }
    }

    pub fn free_private_data(self, id: Guid) -> Result {
        self.take_private_data(id).map(drop)
    }

    fn take_private_data(self, id: Guid) -> Result<Rc<Value>> {
        let mut list = self.identity()?.private_data.borrow_mut();
        let position = list.iter().position(|entry| entry.0 == id).ok_or_else(not_found)?;
        Ok(list.swap_remove(position).1)
    }
}
