//! The exports and the vtables. A method here checks pointers, converts structures and calls on.
//!
//! A method that both versions have with the same arguments is written once, and stands in both
//! vtables. One that differs ends in `_8` or `_9`.

#![allow(non_snake_case, reason = "the SDK's names")]

mod device;
mod device8;
mod device9;
mod direct3d;
#[macro_use]
mod exports;
mod objects;
mod resources;
mod structures;
#[cfg(windows)]
mod validators;
mod vtables;

use std::rc::Rc;

use crate::com::{In, Object, This};
use crate::device::{Device, DeviceObject, SwapChain};
use crate::refusal::{OrInvalid, Result};
use crate::resources::{Buffer, Kind, Region, Surface, Texture};
use crate::sdk::*;

/// The device that a call is on, or that the called object belongs to.
#[derive(Clone, Copy)]
struct Owner {
    this: This,
    version: Version,
}

fn with_this<R>(this: This, body: impl FnOnce(This) -> Result<R>) -> Result<R> {
    body(this)
}

fn with_object<T: Object, R>(this: This, body: impl FnOnce(Rc<T>) -> Result<R>) -> Result<R> {
    body(this.object()?)
}

#[inline(always)]
fn with_device<R>(this: This, body: impl FnOnce((Owner, &mut Device)) -> Result<R>) -> Result<R> {
    let object = this.object::<DeviceObject>()?;
    let device = object.device.try_borrow_mut().ok();
    let mut device = device.or_invalid("the device was called from inside one of its own calls")?;
    body((Owner { this, version: device.version() }, &mut device))
}

#[inline(always)]
fn with_child<T: Object, R>(
    this: This,
    body: impl FnOnce((Owner, &mut Device, Rc<T>)) -> Result<R>,
) -> Result<R> {
    let child = this.object()?;
    with_device(this.parent()?, |(owner, device)| body((owner, device, child)))
}

fn with_surface<R>(
    this: This,
    body: impl FnOnce((Owner, &mut Device, Surface)) -> Result<R>,
) -> Result<R> {
    let (texture, index) = this.part()?;
    with_device(this.parent()?, |(owner, device)| body((owner, device, Surface { texture, index })))
}

impl Owner {
    /// The object behind an argument that may be null.
    #[inline]
    fn optional<T: Object>(self, argument: This) -> Result<Option<Rc<T>>> {
        argument.optional(self.this)
    }

    fn object<T: Object>(self, argument: This) -> Result<Rc<T>> {
        argument.of(self.this)?.object()
    }

    fn surface(self, argument: This) -> Result<Surface> {
        let (texture, index) = argument.of(self.this)?.part::<Texture>()?;
        let surface =
            (texture.description.kind != Kind::Volume).then_some(Surface { texture, index });
        surface.or_invalid("a volume is no surface")
    }

    fn optional_surface(self, argument: This) -> Result<Option<Surface>> {
        if argument.is_null() { Ok(None) } else { self.surface(argument).map(Some) }
    }

    fn interfaces(self) -> &'static vtables::Interfaces {
        vtables::of(self.version)
    }

    fn give_surface(self, surface: Surface) -> This {
        let interface = match surface.description().kind {
            Kind::Volume => &self.interfaces().volume,
            _ => &self.interfaces().surface,
        };
        self.this.hand_out_part(
            &surface.texture,
            &surface.part().identity,
            Some(surface.index),
            interface,
        )
    }

    /// A surface that stands alone has no interface as a texture.
    fn give_texture(self, texture: &Rc<Texture>) -> This {
        let interface = match texture.description.kind {
            Kind::Surface => return self.give_surface(texture.clone().into()),
            Kind::Texture => &self.interfaces().texture,
            Kind::Cube => &self.interfaces().cube_texture,
            Kind::Volume => &self.interfaces().volume_texture,
        };
        self.this.hand_out(texture, interface)
    }

    fn give_buffer(self, buffer: &Rc<Buffer>) -> This {
        let interface = match buffer.vertices() {
            Some(_) => &self.interfaces().vertex_buffer,
            None => &self.interfaces().index_buffer,
        };
        self.this.hand_out(buffer, interface)
    }

    fn give_chain(self, chain: &Rc<SwapChain>) -> This {
        self.this.hand_out(chain, &self.interfaces().swap_chain)
    }
}

/// A `RECT` or `D3DBOX` that may be null.
fn region<T: Copy + Into<Region>>(edges: In<T>) -> Option<Region> {
    edges.optional().map(Into::into)
}
