//! Textures and surfaces. A surface that stands alone is a texture of one part.

use std::any::Any;
use std::cell::{Cell, OnceCell, RefCell};
use std::rc::{Rc, Weak};

use fixfn::{CubeFace, DepthSurface, RawDevice};

use super::memory::Memory;
use super::{Description, Kind, Layout, Priority, Region};
use crate::adapter::formats;
use crate::com::{Identity, Object};
use crate::platform::DeviceContext;
use crate::refusal::{OrInvalid, Result, ensure};
use crate::sdk::*;

pub struct Texture {
    pub description: Description,
    /// Face by face, then level by level.
    pub parts: Box<[Part]>,
    /// The part that GDI is drawing to. It points into the memory, so it is dropped before it.
    pub device_context: RefCell<Option<(usize, DeviceContext)>>,
    /// All parts in one run, because programs walk from one level's pointer to the next.
    pub memory: RefCell<Memory>,
    pub stored: RefCell<Stored>,
    /// Its memory has texels that a draw should see, and the stored copy lacks.
    pub is_unsent: Cell<bool>,
    /// The swap chain of a back buffer.
    pub owner: OnceCell<Weak<dyn Any>>,
    pub priority: Priority,
    mipmap_filter: Cell<u32>,
    identity: Identity,
}

pub enum Stored {
    /// Scratch, or system memory that was never bound.
    None,
    Color(fixfn::Texture),
    Depth(DepthSurface),
}

/// One level of one face.
pub struct Part {
    pub identity: Identity,
    pub face: CubeFace,
    pub level: u32,
    pub layout: Layout,
    pub lock: Cell<Option<Lock>>,
    /// A copy on the device wrote to it, so only a renderer knows its texels.
    pub is_drawn: Cell<bool>,
    dirty: RefCell<Vec<Region>>,
}

#[derive(Clone, Copy)]
pub struct Lock {
    /// What the lock makes dirty, if anything.
    pub written: Option<Region>,
}

/// A surface or a volume.
#[derive(Clone)]
pub struct Surface {
    pub texture: Rc<Texture>,
    pub index: usize,
}

impl Object for Texture {
    fn identity(&self) -> &Identity {
        &self.identity
    }
}

impl Texture {
    pub fn new(raw: &mut RawDevice, version: Version, description: Description) -> Result<Self> {
        let (description, block) = description.checked(version)?;
        let (mut parts, mut end) = (Vec::new(), 0usize);
        for face in (0..description.faces()).filter_map(CubeFace::from_number) {
            for level in 0..description.levels {
                let size = description.size.map(|side| (side >> level).max(1));
                let layout = Layout::new(size, block, end, 4);
                end += layout.bytes();
                // A new texture is dirty all over, but the default pool has nowhere to send it.
                let dirty = (description.pool != D3DPOOL_DEFAULT).then(|| layout.whole());
                let (identity, lock, is_drawn) = Default::default();
                let dirty = RefCell::new(dirty.into_iter().collect());
                parts.push(Part { identity, face, level, layout, lock, is_drawn, dirty });
            }
            end = end.next_multiple_of(16);
        }
        let stored = match description.pool {
            D3DPOOL_DEFAULT | D3DPOOL_MANAGED => Stored::new(raw, version, &description)?,
            _ => Stored::None,
        };
        Ok(Self {
            description,
            parts: parts.into(),
            device_context: RefCell::default(),
            memory: Memory::new(end).into(),
            stored: stored.into(),
            is_unsent: (description.pool != D3DPOOL_DEFAULT).into(),
            owner: OnceCell::new(),
            priority: Priority::new(description.pool),
            mipmap_filter: D3DTEXF_LINEAR.into(),
            identity: Identity::default(),
        })
    }

    pub fn surface(self: &Rc<Self>, face: u32, level: u32) -> Result<Surface> {
        let Description { levels, .. } = self.description;
        ensure(face < self.description.faces(), format_args!("{face} is no face"))?;
        ensure(level < levels, format_args!("the level is {level}, but there are {levels}"))?;
        Ok(Surface { texture: self.clone(), index: (face * levels + level) as usize })
    }

    pub fn surfaces(self: &Rc<Self>) -> impl Iterator<Item = Surface> {
        (0..self.parts.len()).map(|index| Surface { texture: self.clone(), index })
    }

    pub fn bytes(&self) -> u64 {
        self.parts.iter().map(|part| part.layout.bytes() as u64).sum()
    }

    pub fn stored_color(&self) -> Option<fixfn::Texture> {
        match &*self.stored.borrow() {
            Stored::Color(texture) => Some(texture.clone()),
            _ => None,
        }
    }

    pub fn stored_depth(&self) -> Option<DepthSurface> {
        match &*self.stored.borrow() {
            Stored::Depth(surface) => Some(surface.clone()),
            _ => None,
        }
    }

    pub fn lod(&self) -> u32 {
        self.stored_color().map_or(0, |texture| texture.lod())
    }

    pub fn mipmap_filter(&self) -> u32 {
        self.mipmap_filter.get()
    }

    /// It is only remembered: levels are always made with a box filter.
    pub fn set_mipmap_filter(&self, filter: u32) -> Result {
        ensure(filter != D3DTEXF_NONE, "levels cannot be made with D3DTEXF_NONE")?;
        self.mipmap_filter.set(filter);
        Ok(())
    }
}

impl Stored {
    pub fn new(raw: &mut RawDevice, version: Version, description: &Description) -> Result<Self> {
        let Description { kind, size: [width, height, depth], mut levels, format, .. } =
            *description;
        let mut usage = description.usage & D3DUSAGE_RENDERTARGET;
        if description.has(D3DUSAGE_AUTOGENMIPMAP) && formats::is_renderable(version, format) {
            (usage, levels) = (usage | D3DUSAGE_AUTOGENMIPMAP, 0);
        }
        let samples = if description.multisample == D3DMULTISAMPLE_NONE { 0 } else { 4 };
        Ok(Self::Color(match kind {
            Kind::Surface if description.has(D3DUSAGE_DEPTHSTENCIL) => {
                return Ok(Self::Depth(raw.create_depth_surface(width, height, format, samples)?));
            }
            Kind::Surface if usage != 0 => raw.create_render_target(width, height, format, samples),
            Kind::Surface | Kind::Texture => {
                raw.create_texture(width, height, levels, usage, format)
            }
            Kind::Cube => raw.create_cube_texture(width, levels, usage, format),
            Kind::Volume => raw.create_volume_texture(width, height, depth, levels, usage, format),
        }?))
    }
}

impl From<Rc<Texture>> for Surface {
    fn from(texture: Rc<Texture>) -> Self {
        Self { texture, index: 0 }
    }
}

impl PartialEq for Surface {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.texture, &other.texture) && self.index == other.index
    }
}

impl Surface {
    pub fn part(&self) -> &Part {
        &self.texture.parts[self.index]
    }

    pub fn description(&self) -> &Description {
        &self.texture.description
    }

    pub fn layout(&self) -> &Layout {
        &self.part().layout
    }

    /// Whether only a renderer knows its texels.
    pub fn is_drawn(&self) -> bool {
        self.description().has(D3DUSAGE_RENDERTARGET) || self.part().is_drawn.get()
    }

    pub fn is_locked(&self) -> bool {
        self.part().lock.get().is_some()
    }

    pub fn stored(&self) -> Result<fixfn::Surface> {
        let texture =
            self.texture.stored_color().or_invalid("the surface has no colours to draw")?;
        Ok(texture.surface(self.part().face, self.part().level))
    }

    /// The region, or with `None` the whole, if it lies inside and cuts through no block.
    pub fn checked(&self, region: Option<Region>) -> Result<Region> {
        let region = region.unwrap_or(self.layout().whole());
        let reason = "a rectangle is empty, lies outside its surface or cuts through a block";
        ensure(self.layout().fits(region), reason)?;
        Ok(region)
    }

    /// Notes a change of its memory. In the top level, it counts for the levels below too.
    pub fn mark_dirty(&self, region: Region) {
        let Description { pool, levels, .. } = *self.description();
        let spreads = self.part().level == 0 && pool != D3DPOOL_DEFAULT;
        let parts = &self.texture.parts[self.index..][..if spreads { levels as usize } else { 1 }];
        for (below, part) in (0..).zip(parts) {
            part.add_dirty(part.layout.covering(region.shrunk(below)));
        }
        self.texture.is_unsent.set(true);
    }

    pub fn take_dirty(&self) -> Vec<Region> {
        self.part().dirty.take()
    }
}

impl Part {
    fn add_dirty(&self, region: Region) {
        const MOST_REGIONS: usize = 16;
        let mut dirty = self.dirty.borrow_mut();
        if region.is_empty() || dirty.iter().any(|earlier| earlier.contains(region)) {
            return;
        }
        dirty.retain(|&earlier| !region.contains(earlier));
        let is_full = dirty.len() == MOST_REGIONS;
        let region = if is_full { dirty.drain(..).fold(region, Region::union) } else { region };
        dirty.push(region);
    }
}
