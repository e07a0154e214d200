//! What was written to a texture: its levels as they once were, and the writes since.
//!
//! A snapshot shares both with the texture, so a write after a draw costs only its own bytes, and a
//! back end that holds an earlier version needs only the writes that it has not seen.

use std::sync::{Arc, Mutex};

use super::descriptor::TextureDescriptor;
use super::lock;
use super::region::{Area, copy_overlap};

/// What a write costs beside its texels, so that many small ones are folded too.
const WRITE_OVERHEAD: usize = 128;
/// Writes are folded into the levels once they add up to this fraction of the texture.
const FOLD_DIVISOR: usize = 4;

/// Tightly packed texels. A whole level is shared with whatever else holds it.
pub(crate) type Bytes = Arc<Vec<u8>>;

#[derive(Clone)]
pub(crate) struct Write {
    pub area: Area,
    pub bytes: Bytes,
    /// The number of the frame that its context was collecting.
    pub frame: u64,
}

/// From one folding to the next.
struct Period {
    /// Face by face, then level by level. Levels never written are zero, and take no memory.
    levels: Vec<Option<Bytes>>,
    /// The version that the levels hold.
    folded: u64,
    /// The version before the first of the writes.
    first: u64,
    /// Those that were folded last, and all that have followed. Snapshots know where theirs end.
    writes: Mutex<Vec<Write>>,
}

#[derive(Clone)]
pub(crate) struct History {
    period: Arc<Period>,
    /// The number of writes so far.
    pub version: u64,
    /// The bytes that may still be written before the next folding.
    room: usize,
}

fn room_of(texture: &TextureDescriptor) -> usize {
    texture.level_bytes(0) * texture.faces().len() / FOLD_DIVISOR
}

impl Write {
    /// Brings the texels of an area up to date. `None` stands for zeros.
    fn apply(&self, texture: &TextureDescriptor, area: &Area, texels: &mut Option<Bytes>) {
        if self.area == *area {
            *texels = Some(self.bytes.clone());
        } else if (self.area.face, self.area.level) == (area.face, area.level) {
            let texels = texels.get_or_insert_with(|| Arc::new(vec![0; area.bytes(texture)]));
            let destination = (area, Arc::make_mut(texels).as_mut_slice());
            copy_overlap(|size| texture.packing(size), (&self.area, &self.bytes), destination);
        }
    }
}

impl History {
    pub fn new(texture: &TextureDescriptor) -> Self {
        let levels = vec![None; texture.surface_count()];
        let period = Period { levels, folded: 0, first: 0, writes: Mutex::default() };
        Self { period: Arc::new(period), version: 0, room: room_of(texture) }
    }

    /// The writes that lead here from an earlier version, unless they have been forgotten.
    pub fn since(&self, version: u64) -> Option<Vec<Write>> {
        let position = |version: u64| Some(version.checked_sub(self.period.first)? as usize);
        Some(lock(&self.period.writes).get(position(version)?..position(self.version)?)?.to_vec())
    }

    pub fn last_write(&self) -> Option<Write> {
        self.since(self.version.checked_sub(1)?)?.pop()
    }

    /// The texels of an area, unless its level was never written.
    pub fn read(&self, texture: &TextureDescriptor, area: &Area) -> Option<Bytes> {
        let Period { levels, folded, first, writes } = &*self.period;
        let whole = Area::whole(texture, area.face, area.level);
        let level = levels[texture.surface_index(area.face, area.level)].clone();
        let base = level.map(|bytes| Write { area: whole, bytes, frame: 0 });
        let (writes, mut texels) = (lock(writes), None);
        let loose = &writes[(folded - first) as usize..(self.version - first) as usize];
        base.iter().chain(loose).for_each(|write| write.apply(texture, area, &mut texels));
        texels
    }

    /// Whether an earlier snapshot keeps alive what is written now.
    pub fn is_shared(&self) -> bool {
        Arc::strong_count(&self.period) > 1
    }

    /// The memory that a write takes if the present texels must stay as well.
    pub fn cost(&self, texture: &TextureDescriptor, area: &Area) -> usize {
        let bytes = area.bytes(texture);
        if bytes + WRITE_OVERHEAD > self.room { texture.level_bytes(area.level) } else { bytes }
    }

    pub fn push(&mut self, texture: &TextureDescriptor, write: Write) {
        let room = self.room.checked_sub(write.bytes.len() + WRITE_OVERHEAD);
        lock(&self.period.writes).push(write);
        self.version += 1;
        self.room = room.unwrap_or_else(|| {
            self.fold(texture);
            room_of(texture)
        });
    }

    fn fold(&mut self, texture: &TextureDescriptor) {
        let first = self.period.folded;
        let writes = self.since(first).unwrap_or_default();
        let mut levels = match Arc::get_mut(&mut self.period) {
            Some(period) => {
                lock(&period.writes).clear();
                std::mem::take(&mut period.levels)
            }
            None => self.period.levels.clone(),
        };
        for write in &writes {
            let whole = Area::whole(texture, write.area.face, write.area.level);
            write.apply(
                texture,
                &whole,
                &mut levels[texture.surface_index(whole.face, whole.level)],
            );
        }
        self.period =
            Arc::new(Period { levels, folded: self.version, first, writes: writes.into() });
    }
}
