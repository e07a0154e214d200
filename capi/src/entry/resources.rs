//! Textures, surfaces, volumes and buffers.

use super::objects::query;
use super::structures::{Locked, buffer_description, surface_description, volume_description};
use super::{region, with_child, with_object, with_surface};
use crate::com::{In, Out, This};
use crate::device::{Device, SwapChain};
use crate::refusal::Result;
use crate::resources::{Buffer, Kind, Region, Surface, Texture};
use crate::sdk::*;

fn lock<const PITCHES: usize>(
    device: &mut Device,
    surface: &Surface,
    out: Out<Locked<PITCHES>>,
    region: Option<Region>,
    flags: u32,
) -> Result {
    // Only these cleared the structure when they refused.
    let kind = surface.description().kind;
    if kind == Kind::Volume || kind != Kind::Texture && device.version() == Version::D3d8 {
        out.write(Locked::NONE)?;
    }
    out.fill(|| Ok(Locked::new(surface, device.engine.lock(surface, region, flags)?)))
}

fn describe_volume(volume: &Surface, version: Version, out: Out<u32>) -> Result {
    // SAFETY: the words are those of this version's structure.
    unsafe { out.write_all(&volume_description(volume, version)) }
}

/// The methods of all three kinds of texture.
pub mod texture {
    use super::*;

    methods! {
        (owner, device, texture) = with_child::<Texture, _>;

        fn SetPriority(priority: u32) -> u32 {
            Ok(texture.priority.replace(priority))
        }

        fn GetPriority() -> u32 {
            Ok(texture.priority.get())
        }

        fn PreLoad() {
            device.engine.send_texture(&texture)
        }

        fn GetType() -> u32 {
            Ok(texture.description.kind as u32)
        }

        fn SetLOD(lod: u32) -> u32 {
            device.engine.set_lod(&texture, lod)
        }

        fn GetLOD() -> u32 {
            Ok(texture.lod())
        }

        fn GetLevelCount() -> u32 {
            Ok(texture.description.levels)
        }

        fn SetAutoGenFilterType(filter: u32) {
            texture.set_mipmap_filter(filter)
        }

        fn GetAutoGenFilterType() -> u32 {
            Ok(texture.mipmap_filter())
        }

        /// The library makes the levels whenever the top one changes.
        fn GenerateMipSubLevels() {
            device.engine.send_texture(&texture)
        }

        fn GetLevelDesc(level: u32, out: Out<[u32; 8]>) {
            out.write(surface_description(&texture.surface(0, level)?, owner.version))
        }

        /// Also `GetVolumeLevel`.
        fn GetSurfaceLevel(level: u32, out: Out<This>) {
            out.clear_and_fill(|| Ok(owner.give_surface(texture.surface(0, level)?)))
        }

        fn LockRect(level: u32, out: Out<Locked<1>>, edges: In<Edges>, flags: u32) {
            lock(device, &texture.surface(0, level)?, out, region(edges), flags)
        }

        /// Also `UnlockBox`.
        fn UnlockRect(level: u32) {
            device.engine.unlock(&texture.surface(0, level)?, true)
        }

        fn AddDirtyRect(edges: In<Edges>) {
            device.engine.add_dirty(&texture.into(), region(edges))
        }

        fn GetCubeMapSurface(face: u32, level: u32, out: Out<This>) {
            out.clear_and_fill(|| Ok(owner.give_surface(texture.surface(face, level)?)))
        }

        fn LockRect_cube(face: u32, level: u32, out: Out<Locked<1>>, edges: In<Edges>, flags: u32) {
            lock(device, &texture.surface(face, level)?, out, region(edges), flags)
        }

        fn UnlockRect_cube(face: u32, level: u32) {
            device.engine.unlock(&texture.surface(face, level)?, true)
        }

        fn AddDirtyRect_cube(face: u32, edges: In<Edges>) {
            device.engine.add_dirty(&texture.surface(face, 0)?, region(edges))
        }

        fn GetLevelDesc_volume(level: u32, out: Out<u32>) {
            describe_volume(&texture.surface(0, level)?, owner.version, out)
        }

        fn LockBox(level: u32, out: Out<Locked<2>>, edges: In<BoxEdges>, flags: u32) {
            lock(device, &texture.surface(0, level)?, out, region(edges), flags)
        }

        fn AddDirtyBox(edges: In<BoxEdges>) {
            device.engine.add_dirty(&texture.into(), region(edges))
        }
    }
}

/// The methods of surfaces and volumes.
pub mod surface {
    use super::*;

    methods! {
        (owner, device, surface) = with_surface;

        /// A surface has no priority, even in a managed texture.
        fn SetPriority(_priority: u32) -> u32 {
            Ok(0)
        }

        fn GetPriority() -> u32 {
            Ok(0)
        }

        fn PreLoad() {
            device.engine.send_texture(&surface.texture)
        }

        fn GetType() -> u32 {
            Ok(D3DRTYPE_SURFACE)
        }

        /// Its texture; in Direct3D 9 the swap chain of a back buffer; or else the device.
        fn GetContainer(id: In<Guid>, out: Out<This>) {
            let chain = surface.texture.owner.get().and_then(|chain| chain.upgrade()?.downcast::<SwapChain>().ok());
            let container = match chain {
                Some(chain) if owner.version == Version::D3d9 => owner.give_chain(&chain),
                _ if surface.description().kind == Kind::Surface => owner.this.acquire(),
                _ => owner.give_texture(&surface.texture),
            };
            let result = query(container, id, out);
            container.release();
            result
        }

        fn GetDesc(out: Out<[u32; 8]>) {
            out.write(surface_description(&surface, owner.version))
        }

        fn GetDesc_volume(out: Out<u32>) {
            describe_volume(&surface, owner.version, out)
        }

        fn LockRect(out: Out<Locked<1>>, edges: In<Edges>, flags: u32) {
            lock(device, &surface, out, region(edges), flags)
        }

        fn LockBox(out: Out<Locked<2>>, edges: In<BoxEdges>, flags: u32) {
            lock(device, &surface, out, region(edges), flags)
        }

        /// Also `UnlockBox`.
        fn UnlockRect() {
            device.engine.unlock(&surface, false)
        }

        fn GetDC(out: Out<usize>) {
            out.fill(|| device.engine.device_context(&surface))
        }

        fn ReleaseDC(context: usize) {
            device.engine.release_device_context(&surface, context)
        }
    }
}

/// The methods of vertex and index buffers.
pub mod buffer {
    use super::*;

    methods! {
        (_, device, buffer) = with_child::<Buffer, _>;

        fn Lock(offset: u32, size: u32, out: Out<*mut u8>, flags: u32) {
            out.fill(|| device.engine.lock_buffer(&buffer, offset, size, flags))
        }
    }

    methods! {
        buffer = with_object::<Buffer, _>;

        fn SetPriority(priority: u32) -> u32 {
            Ok(buffer.priority.replace(priority))
        }

        fn GetPriority() -> u32 {
            Ok(buffer.priority.get())
        }

        /// Only a draw knows which bytes are worth sending.
        fn PreLoad() {
            Ok(())
        }

        fn GetType() -> u32 {
            Ok(buffer.kind())
        }

        fn Unlock() {
            buffer.unlock();
            Ok(())
        }

        fn GetDesc(out: Out<u32>) {
            // SAFETY: the words are those of the structure for this kind of buffer.
            unsafe { out.write_all(&buffer_description(&buffer)) }
        }
    }
}
