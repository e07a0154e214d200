//! Occlusion queries: wgpu's, and handing their counts to the frame's tallies.

use crate::gpu::device::Gpu;
use crate::resource::Tally;

/// The most in one of wgpu's sets. A pass has only one set.
pub(super) const SET_SIZE: usize = wgpu::QUERY_SET_MAX_QUERIES as usize;

#[derive(Default)]
pub(super) struct Queries {
    /// All of the frame's.
    pub tallies: Vec<Tally>,
    /// The tally that each of wgpu's queries adds to. Those of one tally follow each other.
    pub counted: Vec<Tally>,
}

impl Queries {
    pub fn create_sets(&self, gpu: &Gpu) -> Vec<wgpu::QuerySet> {
        let create = |queries: &[Tally]| {
            let (label, ty, count) =
                (Some("fixfn queries"), wgpu::QueryType::Occlusion, queries.len() as u32);
            gpu.device.create_query_set(&wgpu::QuerySetDescriptor { label, ty, count })
        };
        self.counted.chunks(SET_SIZE).map(create).collect()
    }

    /// Fills in the tallies once the encoder's commands have run.
    pub fn read_back(self, gpu: &Gpu, encoder: &mut wgpu::CommandEncoder, sets: &[wgpu::QuerySet]) {
        use wgpu::BufferUsages as Usages;
        let bytes = |queries: usize| queries as u64 * u64::from(wgpu::QUERY_SIZE);
        let buffer = |usage| gpu.buffer("fixfn counts", bytes(self.counted.len()), usage);
        if sets.is_empty() {
            return self.report(&[]);
        }
        let (Ok(resolved), Ok(read)) =
            (buffer(Usages::QUERY_RESOLVE | Usages::COPY_SRC), buffer(Usages::MAP_READ))
        else {
            return;
        };
        for (index, set) in sets.iter().enumerate() {
            encoder.resolve_query_set(set, 0..set.count(), &resolved, bytes(index * SET_SIZE));
        }
        encoder.copy_buffer_to_buffer(&resolved, 0, &read, 0, None);
        encoder.map_buffer_on_submit(&read.clone(), wgpu::MapMode::Read, .., move |_| {
            if let Ok(counts) = read.get_mapped_range(..) {
                self.report(&counts);
            }
        });
    }

    pub fn report(&self, counts: &[u8]) {
        let counts = counts.as_chunks().0.iter().map(|&count| u64::from_le_bytes(count));
        Tally::report(&self.tallies, self.counted.iter().zip(counts));
    }
}
