//! `IUnknown`, private data, and the objects that are not resources.

use super::{region, with_child, with_object, with_this};
use crate::com::{In, Out, Status, This, guard};
use crate::device::{PresentParameters, Query, StateBlock, SwapChain};
use crate::platform::Window;
use crate::refusal::Result;
use crate::resources::Declaration;
use crate::sdk::*;

// These two take the lock themselves, because a release may free what `enter` would look at.
pub extern "system" fn AddRef(this: This) -> u32 {
    guard("AddRef", || Ok(this.add_reference()))
}

pub extern "system" fn Release(this: This) -> u32 {
    guard("Release", || Ok(this.release()))
}

pub fn query(this: This, id: In<Guid>, out: Out<This>) -> Result {
    out.clear_and_fill(|| this.query(id.read()?))
}

methods! {
    this = with_this;

    fn QueryInterface(id: In<Guid>, out: Out<This>) {
        query(this, id, out)
    }

    fn GetDevice(out: Out<This>) {
        out.fill(|| Ok(this.parent()?.acquire()))
    }

    fn SetPrivateData(id: In<Guid>, data: In<u8>, size: u32, flags: u32) {
        this.set_private_data(id.read()?, data, size, flags)
    }

    fn GetPrivateData(id: In<Guid>, data: Out<u8>, size: Out<u32>) {
        this.get_private_data(id.read()?, data, size)
    }

    fn FreePrivateData(id: In<Guid>) {
        this.free_private_data(id.read()?)
    }
}

methods! {
    (owner, device, chain) = with_child::<SwapChain, _>;

    fn Present_9(source: In<Edges>, place: In<Edges>, window: Window, _dirty: In<u8>, _flags: u32) {
        device.present(&chain, region(source), region(place), window)
    }

    fn Present_8(source: In<Edges>, place: In<Edges>, window: Window, _dirty: In<u8>) {
        device.present(&chain, region(source), region(place), window)
    }

    fn GetFrontBufferData(to: This) {
        device.read_front(&chain, &owner.surface(to)?)
    }

    fn GetBackBuffer(index: u32, _eye: u32, out: Out<This>) {
        out.fill(|| Ok(owner.give_surface(chain.back_buffer(index)?)))
    }

    fn GetRasterStatus(out: Out<[u32; 2]>) {
        out.write(device.raster_status())
    }

    fn GetDisplayMode(out: Out<DisplayMode>) {
        out.write(device.adapter.display_mode())
    }

    fn GetPresentParameters(out: Out<PresentParameters>) {
        out.write(chain.parameters())
    }
}

methods! {
    (_, device, block) = with_child::<StateBlock, _>;

    fn Capture() {
        device.capture(&block)
    }

    fn Apply() {
        device.apply(&block)
    }
}

methods! {
    declaration = with_object::<Declaration, _>;

    fn GetDeclaration(out: Out<Element>, count: Out<u32>) {
        let elements = declaration.elements.get().map_or(&[][..], Vec::as_slice);
        count.write(elements.len() as u32)?;
        // SAFETY: the call has no size; the program asks for the count first, or has room for all.
        if out.is_null() { Ok(()) } else { unsafe { out.write_all(elements) } }
    }
}

methods! {
    (_, device, query) = with_child::<Query, _>;

    fn GetType() -> u32 {
        Ok(query.kind)
    }

    fn GetDataSize() -> u32 {
        Ok(4)
    }

    fn Issue(flags: u32) {
        device.engine.issue(&query, flags)
    }

    fn GetData(out: Out<u8>, size: u32, _flags: u32) -> Status {
        let Some(answer) = device.engine.answer(&query)? else { return Ok(Status(S_FALSE)) };
        if !out.is_null() {
            // SAFETY: no more is written than the size that the program gave.
            unsafe { out.write_all(&answer[..answer.len().min(size as usize)]) }?;
        }
        Ok(Status(S_OK))
    }
}
