//! What the crate accepts. A call past a limit is refused before it allocates.
//!
//! A later release may raise a limit, and never lowers one.

/// Texture stages, and also coordinate sets in a vertex.
pub const MAX_STAGES: u32 = 8;
pub(crate) const STAGES: usize = MAX_STAGES as usize;
pub(crate) const ACTIVE_LIGHTS: usize = 8;
pub(crate) const CLIP_PLANES: usize = 6;
pub(crate) const STREAMS: usize = 16;
pub(crate) const WORLD_MATRICES: usize = 256;

/// Width or height of a target, a 2D texture or a cube face.
pub const MAX_TEXTURE_SIZE: u32 = 8192;
/// Width, height or depth of a volume texture.
pub const MAX_VOLUME_SIZE: u32 = 2048;
/// Texels in one level of a texture, all faces together.
pub const MAX_LEVEL_TEXELS: u64 = 1 << 26;
/// Bytes in one vertex or index buffer.
pub const MAX_BUFFER_BYTES: u64 = 128 << 20;
/// Bytes in all live resources of one context, with texels counted as they are once decoded.
pub const MAX_RESOURCE_BYTES: u64 = 2 << 30;
/// Bytes of calls, user-memory vertices and user-memory indices in one frame.
pub const MAX_FRAME_BYTES: u64 = 256 << 20;
/// Bytes that one frame keeps because resources were written after a draw.
pub const MAX_FRAME_COPY_BYTES: u64 = 1 << 30;
/// Primitives in one draw.
pub const MAX_PRIMITIVES: u32 = 1 << 23;
/// Bytes from the start of a vertex to the end of its last element.
pub const MAX_VERTEX_SIZE: u32 = 2048;
/// Lights that have been set or enabled, at any indices. The first eight enabled ones shine.
pub const MAX_LIGHTS: u64 = 4096;
/// Occlusion queries that have begun and not ended.
pub const MAX_OPEN_QUERIES: u64 = 64;
/// The side of a point in pixels, and the default of `D3DRS_POINTSIZE_MAX`.
pub const MAX_POINT_SIZE: f32 = 8192.0;
/// Bytes in a scene file.
pub const MAX_SCENE_BYTES: u64 = 256 << 20;
/// Bytes in a key list.
pub const MAX_KEY_LIST_BYTES: u64 = 64 << 20;
