//! A frame's constants: written when they change, and only those that the shader reads.

use std::hash::BuildHasher;

use foldhash::HashMap;
use glam::{Mat4, Vec4};

use crate::base::error::{Checked, check_limit};
use crate::frame::empty_for_reuse;
use crate::gpu::pipelines::Pipeline;
use crate::gpu::wgsl::{Block, ConstantSource};
use crate::normalize::blend_matrices;
use crate::state::Dirty;

#[derive(Default)]
pub(super) struct Constants {
    pub uniforms: Vec<u8>,
    pub objects: Vec<u8>,
    pub blend_matrices: Vec<Mat4>,
    /// The instance whose object the current draw reads.
    pub instance: u32,
    /// Where the last vertex and fragment uniforms are.
    offsets: [u32; 2],
    /// Where the state's blend matrices are, if they have been written.
    pub first_blend_matrix: Option<u32>,
    /// The size of the last object.
    object_size: usize,
    /// Where uniforms with a digest were written, so that a state which returns finds them.
    known_uniforms: HashMap<u64, u32>,
    staging: Vec<u8>,
    alignment: usize,
    largest: u64,
}

impl Constants {
    pub fn reset(&mut self, alignment: usize, largest: u64, frame: u64) {
        empty_for_reuse(&mut self.uniforms, frame);
        empty_for_reuse(&mut self.objects, frame);
        empty_for_reuse(&mut self.blend_matrices, frame);
        self.known_uniforms.clear();
        (self.offsets, self.first_blend_matrix, self.object_size) = ([0; 2], None, 0);
        (self.alignment, self.largest) = (alignment, largest);
    }

    #[inline]
    fn check_size(&self, bytes: usize) -> Checked {
        check_limit("the frame's constants on this device", bytes as u64, self.largest)
    }

    /// Gives the offsets of the vertex and the fragment uniforms.
    pub fn write_uniforms(
        &mut self,
        pipeline: &Pipeline,
        source: &ConstantSource,
    ) -> Checked<[u32; 2]> {
        for (side, block) in pipeline.uniforms.iter().enumerate() {
            self.offsets[side] = self.write_block(block, source, self.offsets[side]);
        }
        self.check_size(self.uniforms.len()).map(|()| self.offsets)
    }

    fn write_block(&mut self, block: &Block, source: &ConstantSource, current: u32) -> u32 {
        self.staging.clear();
        block.append(source, &mut self.staging);
        let is_at = |offset: u32| {
            self.uniforms
                .get(offset as usize..)
                .is_some_and(|bytes| bytes.starts_with(&self.staging))
        };
        if is_at(current) {
            return current;
        }
        let digest = self.known_uniforms.hasher().hash_one(&self.staging);
        if let Some(&offset) = self.known_uniforms.get(&digest).filter(|&&offset| is_at(offset)) {
            return offset;
        }
        let offset = self.uniforms.len().next_multiple_of(self.alignment);
        self.uniforms.resize(offset, 0);
        self.uniforms.extend_from_slice(&self.staging);
        self.known_uniforms.insert(digest, offset as u32);
        offset as u32
    }

    /// Writes the source rectangle of a copy among the objects, and gives its instance.
    pub fn write_rect(&mut self, rect: Vec4) -> u32 {
        let instance = self.objects.len().div_ceil(size_of::<Vec4>());
        self.objects.resize(instance * size_of::<Vec4>(), 0);
        self.objects.extend(bytemuck::bytes_of(&rect));
        self.object_size = 0;
        instance as u32
    }

    /// Shaders index one buffer by their own size of object, so each lies at a multiple of it.
    #[inline]
    pub fn write_object(
        &mut self,
        dirty: Dirty,
        block: &Block,
        mut source: ConstantSource,
    ) -> Checked {
        if dirty.contains(Dirty::WORLDS) {
            self.first_blend_matrix = None;
        }
        if source.key.vertex.blends_matrices() {
            source.first_blend_matrix = *self.first_blend_matrix.get_or_insert_with(|| {
                let first = self.blend_matrices.len() as u32;
                self.blend_matrices.extend(blend_matrices(source.state));
                first
            });
            self.check_size(size_of_val(&*self.blend_matrices))?;
        }
        let size = block.size();
        if size == 0 {
            self.instance = 0;
            return Ok(());
        }
        let follows_its_like = std::mem::replace(&mut self.object_size, size) == size;
        if !follows_its_like {
            self.objects.resize(self.objects.len().next_multiple_of(size), 0);
        }
        let start = self.objects.len();
        block.append(&source, &mut self.objects);
        if follows_its_like && self.objects[start - size..start] == self.objects[start..] {
            self.objects.truncate(start);
        }
        self.instance = self.objects.len() as u32 / size as u32 - 1;
        self.check_size(self.objects.len())
    }
}
