//! Which textures and surfaces a program may make.

use fixfn::limits::{MAX_TEXTURE_SIZE, MAX_VOLUME_SIZE};

use crate::adapter::formats::{self, Block};
use crate::refusal::{Refusal, Result, ensure, ensure_or};
use crate::sdk::*;

/// The side of a resource that never reaches the device.
const MAX_MEMORY_SIZE: u32 = 1 << 15;

#[repr(u32)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Kind {
    /// A target, a depth surface or a plain surface, which belongs to no texture.
    #[default]
    Surface = D3DRTYPE_SURFACE,
    Texture = D3DRTYPE_TEXTURE,
    Volume = D3DRTYPE_VOLUMETEXTURE,
    Cube = D3DRTYPE_CUBETEXTURE,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Description {
    pub kind: Kind,
    pub size: [u32; 3],
    /// Those that the program sees; when it asks, 0 means all.
    pub levels: u32,
    pub usage: u32,
    pub format: u32,
    pub pool: u32,
    pub multisample: u32,
    pub quality: u32,
    /// Asked of a render target; the other kinds follow from their pool and usage.
    pub is_lockable: bool,
}

impl Description {
    pub fn new(
        kind: Kind,
        size: [u32; 3],
        levels: u32,
        usage: u32,
        format: u32,
        pool: u32,
    ) -> Self {
        Self { kind, size, levels, usage, format, pool, ..Self::default() }
    }

    pub fn surface([width, height]: [u32; 2], usage: u32, format: u32, pool: u32) -> Self {
        Self::new(Kind::Surface, [width, height, 1], 1, usage, format, pool)
    }

    pub fn has(&self, usage: u32) -> bool {
        self.usage & usage != 0
    }

    pub fn is_plain_surface(&self) -> bool {
        self.kind == Kind::Surface && self.usage == 0
    }

    pub fn faces(&self) -> u32 {
        if self.kind == Kind::Cube { 6 } else { 1 }
    }

    /// Whether its memory always holds what was written to it.
    pub fn keeps_memory(&self) -> bool {
        self.is_lockable && !self.has(D3DUSAGE_RENDERTARGET)
    }

    /// Refuses what Windows refused, and works out the rest.
    pub(super) fn checked(mut self, version: Version) -> Result<(Self, Block)> {
        self.check_pool_and_usage()?;
        let block = self.checked_format(version)?;
        self.check_size(block)?;
        self.check_multisample(version)?;
        let all = self.size.into_iter().max().unwrap_or(1).ilog2() + 1;
        self.levels = match self.levels {
            _ if self.has(D3DUSAGE_AUTOGENMIPMAP) => 1,
            0 => all,
            levels => levels.min(all),
        };
        self.is_lockable |=
            self.pool != D3DPOOL_DEFAULT || self.has(D3DUSAGE_DYNAMIC) || self.is_plain_surface();
        Ok((self, block))
    }

    fn check_pool_and_usage(&self) -> Result {
        let Self { kind, pool, .. } = *self;
        ensure(pool <= D3DPOOL_SCRATCH, format_args!("{pool} is no pool"))?;
        ensure(kind != Kind::Surface || pool != D3DPOOL_MANAGED, "a surface cannot be managed")?;
        ensure(!self.has(D3DUSAGE_WRITEONLY), "D3DUSAGE_WRITEONLY is for buffers")?;
        if self.has(D3DUSAGE_RENDERTARGET | D3DUSAGE_DEPTHSTENCIL) {
            ensure(pool == D3DPOOL_DEFAULT, "a target must be in D3DPOOL_DEFAULT")?;
            ensure(!self.has(D3DUSAGE_DYNAMIC), "a target cannot be dynamic")?;
        }
        if self.has(D3DUSAGE_DYNAMIC) {
            let fits = matches!(pool, D3DPOOL_DEFAULT | D3DPOOL_SYSTEMMEM);
            ensure(fits, "a managed or scratch texture cannot be dynamic")?;
        }
        if self.has(D3DUSAGE_AUTOGENMIPMAP) {
            let fits = kind != Kind::Volume && pool != D3DPOOL_SYSTEMMEM && self.levels <= 1;
            ensure(
                fits,
                "D3DUSAGE_AUTOGENMIPMAP rules out volumes, system memory and a level count",
            )?;
        }
        Ok(())
    }

    fn checked_format(&self, version: Version) -> Result<Block> {
        let Self { kind, usage, format, pool, .. } = *self;
        let is_memory = pool == D3DPOOL_SCRATCH
            || version == Version::D3d8 && kind == Kind::Surface && pool == D3DPOOL_SYSTEMMEM;
        let block = match self.has(D3DUSAGE_DEPTHSTENCIL) {
            true => formats::depth_bytes(format).map(|bytes| Block { size: [1, 1], bytes }),
            false => formats::block(format),
        };
        let block =
            block.filter(|_| is_memory || formats::supports(version, kind as u32, usage, format));
        block.ok_or_else(|| {
            Refusal::invalid(format_args!(
                "format {format} cannot be a {kind:?} of usage {usage:#x}"
            ))
        })
    }

    fn check_size(&self, block: Block) -> Result {
        let largest = match (self.kind, self.pool) {
            (_, D3DPOOL_SCRATCH) | (Kind::Surface, D3DPOOL_SYSTEMMEM) => MAX_MEMORY_SIZE,
            (Kind::Volume, _) => MAX_VOLUME_SIZE,
            _ => MAX_TEXTURE_SIZE,
        };
        let is_in_range = self.size.iter().all(|side| (1..=largest).contains(side));
        ensure(is_in_range, format_args!("each side of {:?} must be 1 to {largest}", self.size))?;
        let has_whole_blocks =
            block.size[1] == 1 || (self.size[0] | self.size[1]).is_multiple_of(4);
        ensure(has_whole_blocks, "the sides of a compressed texture must be multiples of 4")?;
        // With its smaller levels and its padding, it must still fit a 32-bit program.
        let blocks = [block.size[0], block.size[1], 1];
        let count: u64 =
            (0..3).map(|axis| u64::from(self.size[axis].div_ceil(blocks[axis]))).product();
        let bytes = count * u64::from(block.bytes.max(2) * self.faces());
        ensure_or(E_OUTOFMEMORY, bytes <= 1 << 30, "the top level is larger than 1 GiB")
    }

    fn check_multisample(&self, version: Version) -> Result {
        if self.multisample == D3DMULTISAMPLE_NONE {
            return Ok(());
        }
        let code = if version == Version::D3d8 { D3DERR_NOTAVAILABLE } else { D3DERR_INVALIDCALL };
        let exists = formats::has_multisample(version, self.format, self.multisample)?;
        ensure_or(
            code,
            exists && self.quality == 0,
            "only 2 and 4 samples of quality 0 can be had",
        )?;
        ensure(!self.is_lockable, "a multisampled surface cannot be lockable")
    }
}
