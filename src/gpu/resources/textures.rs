//! The device's copies of textures, and bringing one to the version that a draw saw.
//!
//! A copy that no frame uses takes its writes through the queue. One that is in use takes small
//! writes between passes. Failing both, the texture gets a further copy.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use foldhash::{HashMap, HashSet};

use super::device_texture::DeviceTexture;
use super::users::{UseToken, Users};
use crate::base::error::{Checked, ErrorKind, check_limit, ensure};
use crate::base::limits::MAX_FRAME_COPY_BYTES;
use crate::gpu::device::{Gpu, RendererStats};
use crate::resource::{Decoding, Id, Texture, TextureSnapshot, Watch, Write};

/// The frames for which a copy with another palette is kept.
const SPARE_FRAMES: u64 = 8;
/// The outdated copies that a texture keeps while every frame rewrites it.
const SPARE_COPIES: usize = 3;

struct Copy {
    decoding: Decoding,
    texture: Arc<DeviceTexture>,
    users: Users,
    last_frame: u64,
    /// The version that the frame being planned can rely on.
    version: u64,
    /// The newest version of which it may hold texels.
    newest: u64,
    /// The version that it is known to hold. A write between passes counts once it has run.
    confirmed: Arc<AtomicU64>,
}

struct Entry {
    watch: Watch,
    copies: Vec<Copy>,
    attached: Option<Arc<DeviceTexture>>,
    /// The last frame that wanted a version which no copy held.
    last_change: u64,
}

/// Writes that the planner must record before it uses a copy.
pub(crate) struct Pending {
    pub writes: Vec<Write>,
    pub confirmation: Confirmation,
}

/// Tells a copy that the writes up to a version have run.
pub(crate) struct Confirmation(Arc<AtomicU64>, u64);

impl Confirmation {
    pub fn give(&self) {
        self.0.store(self.1, Relaxed);
    }
}

#[derive(Default)]
pub(crate) struct TextureCache {
    entries: HashMap<Id, Entry>,
    /// The textures that were dropped since the bind groups last heard.
    pub dropped: HashSet<Id>,
    frame: u64,
    /// The bytes of the further copies that this frame's writes have caused.
    duplicated: u64,
}

impl TextureCache {
    /// Frees what belongs to dropped textures, and copies that no frame is likely to want.
    pub fn begin_frame(&mut self) {
        (self.frame, self.duplicated) = (self.frame + 1, 0);
        self.entries.retain(|_, entry| {
            let is_alive = entry.watch.is_alive();
            let latest = entry.copies.iter().map(|copy| (copy.last_frame, copy.newest)).max();
            let mut spares = if entry.last_change + 1 == self.frame { SPARE_COPIES } else { 0 };
            entry.copies.retain(|copy| {
                let is_recent = copy.last_frame + SPARE_FRAMES > self.frame;
                let is_kept = match latest {
                    _ if !is_alive => false,
                    _ if copy.decoding.is_drawn
                        || latest == Some((copy.last_frame, copy.newest)) =>
                    {
                        true
                    }
                    Some((_, version)) if version == copy.newest => is_recent,
                    _ => is_recent && spares.checked_sub(1).map(|left| spares = left).is_some(),
                };
                self.dropped.extend((!is_kept).then_some(copy.texture.id));
                is_kept
            });
            self.dropped.extend(entry.attached.take_if(|_| !is_alive).map(|view| view.id));
            is_alive
        });
    }

    pub fn len(&self) -> usize {
        self.entries.values().map(|entry| entry.copies.len()).sum()
    }

    fn entry<'a>(entries: &'a mut HashMap<Id, Entry>, texture: &Texture) -> &'a mut Entry {
        let new =
            || Entry { watch: texture.watch(), copies: Vec::new(), attached: None, last_change: 0 };
        entries.entry(texture.id()).or_insert_with(new)
    }

    pub fn attach(&mut self, gpu: &Gpu, texture: &Texture, view: &wgpu::TextureView) -> Checked {
        ensure(texture.descriptor().external, "the texture was not made as an external one")?;
        let attached = &mut Self::entry(&mut self.entries, texture).attached;
        if attached.as_ref().is_none_or(|old| old.view != *view) {
            super::host_view::check(gpu, texture.descriptor(), view)?;
            let new = DeviceTexture::around(*texture.descriptor(), view.clone());
            self.dropped.extend(attached.replace(new).map(|old| old.id));
        }
        Ok(())
    }

    fn drawn_copy(&mut self, texture: &Texture) -> Option<&mut Copy> {
        self.entries.get_mut(&texture.id())?.copies.iter_mut().find(|copy| copy.decoding.is_drawn)
    }

    /// The copy that holds what was drawn to a texture, and the version of what was written to it.
    pub fn drawn(&mut self, texture: &Texture) -> Option<(&Arc<DeviceTexture>, u64)> {
        self.drawn_copy(texture)
            .map(|copy| (&copy.texture, copy.confirmed.load(Relaxed).max(copy.version)))
    }

    /// Makes the next [`TextureCache::get`] apply a snapshot's last write, even if it has before.
    pub fn repeat_last_write(&mut self, snapshot: &TextureSnapshot) {
        let frame = self.frame;
        if let Some(copy) = self.drawn_copy(&snapshot.texture) {
            copy.begin_use(frame);
            (copy.version, copy.last_frame) = (copy.version.min(snapshot.version() - 1), frame);
        }
    }

    /// The copy that shows a texture as a step saw it, once the pending writes have been recorded.
    pub fn get(
        &mut self,
        gpu: &Gpu,
        snapshot: &TextureSnapshot,
        decoding: &Decoding,
        token: &UseToken,
        stats: &mut RendererStats,
    ) -> Checked<(Arc<DeviceTexture>, Option<Pending>)> {
        let (entry, frame, wanted) =
            (Self::entry(&mut self.entries, &snapshot.texture), self.frame, snapshot.version());
        if snapshot.descriptor().external {
            let missing = || {
                ErrorKind::invalid("an external texture has no view; call Renderer::attach first")
            };
            return Ok((entry.attached.clone().ok_or_else(missing)?, None));
        }
        let copies = &mut entry.copies;
        copies.iter_mut().for_each(|copy| copy.begin_use(frame));
        if let Some(copy) =
            copies.iter_mut().find(|copy| copy.decoding == *decoding && copy.shows(wanted))
        {
            return Ok((copy.lend(frame, token), None));
        }
        entry.last_change = frame;

        let best = copies.iter().enumerate().filter(|(_, copy)| copy.decoding == *decoding);
        let best = best.filter_map(|(index, copy)| Some((index, copy.way_to(snapshot, token)?)));
        let (index, way) = match best.min_by_key(|(_, way)| way.cost()) {
            Some(found) => found,
            // A guest cannot write between its draws, so its later ones get what was written alone.
            None if decoding.is_drawn && copies.iter().any(|copy| copy.decoding.is_drawn) => {
                return self.get(gpu, snapshot, &Decoding::default(), token, stats);
            }
            None => {
                if copies.iter().any(|copy| copy.last_frame == frame && copy.newest != wanted) {
                    self.duplicated += snapshot.descriptor().level_bytes(0) as u64;
                    let what = "the bytes of textures that a guest writes between its draws";
                    check_limit(what, self.duplicated, MAX_FRAME_COPY_BYTES)?;
                }
                let spare = copies.iter().position(|copy| copy.is_spare(decoding, wanted, frame));
                if spare.is_none() {
                    copies.push(Copy::new(decoding.create(gpu, snapshot.descriptor())?, frame));
                    stats.objects_created += 1;
                }
                (spare.unwrap_or(copies.len() - 1), Way::Fill)
            }
        };
        let copy = &mut copies[index];
        (copy.decoding, copy.version, copy.newest) = (decoding.clone(), wanted, wanted);
        let (texture, confirmation) =
            (copy.lend(frame, token), Confirmation(copy.confirmed.clone(), wanted));
        match way {
            Way::BetweenPasses(writes) => {
                return Ok((texture, Some(Pending { writes, confirmation })));
            }
            Way::Queue(writes) => {
                let sent = writes
                    .iter()
                    .map(|write| decoding.write(gpu, &texture, &write.area, &write.bytes));
                stats.uploaded_bytes += sent.sum::<u64>();
            }
            Way::Fill if texture.descriptor.samples == 1 => {
                stats.uploaded_bytes += decoding.fill(gpu, &texture, snapshot)
            }
            Way::Fill if !texture.descriptor.format.has_alpha() => texture.clear_now(gpu),
            Way::Fill => {}
        }
        confirmation.give();
        Ok((texture, None))
    }
}

/// How a copy gets to a version.
enum Way {
    Queue(Vec<Write>),
    BetweenPasses(Vec<Write>),
    /// Every level, through the queue.
    Fill,
}

impl Way {
    fn cost(&self) -> (u8, usize) {
        match self {
            Self::Queue(writes) => (0, writes.len()),
            Self::BetweenPasses(writes) => (1, writes.len()),
            Self::Fill => (2, 0),
        }
    }
}

impl Copy {
    fn new(texture: Arc<DeviceTexture>, last_frame: u64) -> Self {
        let (decoding, users, confirmed) = Default::default();
        Self { decoding, texture, users, last_frame, version: 0, newest: 0, confirmed }
    }

    /// A frame repeats the writes that are not known to have run, for the host may drop an encoder.
    /// Over drawn pixels that would do harm, until it is known that they never will.
    #[inline]
    fn begin_use(&mut self, frame: u64) {
        if self.last_frame != frame && (!self.decoding.is_drawn || self.users.are_gone()) {
            self.version = self.confirmed.load(Relaxed);
        }
    }

    #[inline]
    fn shows(&self, version: u64) -> bool {
        if self.decoding.is_drawn {
            self.version >= version
        } else {
            (self.version, self.newest) == (version, version)
        }
    }

    #[inline]
    fn lend(&mut self, frame: u64, token: &UseToken) -> Arc<DeviceTexture> {
        self.last_frame = frame;
        self.users.add(token);
        self.texture.clone()
    }

    fn way_to(&self, snapshot: &TextureSnapshot, token: &UseToken) -> Option<Way> {
        let (descriptor, writes) =
            (&self.texture.descriptor, snapshot.contents.history.since(self.version));
        if self.decoding.is_drawn {
            return match writes {
                Some(writes) if !token.is_guest() => Some(Way::BetweenPasses(writes)),
                _ if token.is_guest() && self.users.end_with(token) => None,
                Some(writes) if !descriptor.auto_mipmaps => Some(Way::Queue(writes)),
                _ => Some(Way::Fill),
            };
        }
        let writes = writes.filter(|_| self.newest <= snapshot.version())?;
        if self.users.are_gone() && !descriptor.auto_mipmaps {
            return Some(Way::Queue(writes));
        }
        let is_small = 2 * writes.iter().map(|write| write.bytes.len()).sum::<usize>()
            <= descriptor.level_bytes(0);
        let can_filter = !descriptor.auto_mipmaps || descriptor.render_target;
        let is_free = !token.is_guest() && !self.users.include_a_guest();
        (is_small && can_filter && is_free).then_some(Way::BetweenPasses(writes))
    }

    fn is_spare(&self, decoding: &Decoding, version: u64, frame: u64) -> bool {
        let is_outdated = self.newest != version || self.last_frame + 1 < frame;
        let has_format =
            self.decoding.srgb == decoding.srgb && !self.decoding.is_drawn && !decoding.is_drawn;
        is_outdated && has_format && self.users.are_gone()
    }
}
