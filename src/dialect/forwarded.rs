//! Raw calls that have no number to translate, and go straight to the context.

use bytemuck::NoUninit;

use super::RawDevice;
use crate::base::error::Result;
use crate::context::StateBlock;
use crate::resource::{
    CubeFace, DepthSurface, IndexBuffer, Query, Surface, Texture, TextureRegion, VertexBuffer,
};
use crate::state::StreamSource;
use crate::types::{Light, Material, Rect, VertexDeclaration, Viewport};

macro_rules! forward {
    ($this:ident: $receiver:ty; $(fn $name:ident $(<$data:ident>)? ($($argument:ident: $type:ty),*) $(-> $result:ty)?;)*) => {
        $(
            #[doc = concat!("As [`Context::", stringify!($name), "`](crate::Context::", stringify!($name), ").")]
            #[inline]
            pub fn $name $(<$data: NoUninit>)? ($this: $receiver, $($argument: $type),*) $(-> $result)? {
                $this.context.$name($($argument),*)
            }
        )*
    };
}

/// # The same in every dialect
impl RawDevice {
    forward! {
            self: &mut Self;
            fn create_vertex_buffer(size: u32) -> Result<VertexBuffer>;
            fn write_vertex_buffer<V>(buffer: &VertexBuffer, offset: u32, vertices: &[V]) -> Result<()>;
            fn write_texture<T>(texture: &Texture, region: TextureRegion, texels: &[T]) -> Result<()>;
            fn set_texture_lod(texture: &Texture, lod: u32) -> Result<()>;
            fn set_viewport(viewport: Viewport);
            fn set_depth_surface(surface: Option<&DepthSurface>) -> Result<()>;
    fn copy_depth_surface(from: &DepthSurface, to: &DepthSurface) -> Result<()>;
    fn write_surface<T>(surface: &Surface, rect: Option<Rect>, texels: &[T], row_pitch: u32) -> Result<()>;
    fn copy_rect(from: &Surface, from_rect: Option<Rect>, to: &Surface, corner: [i32; 2]) -> Result<()>;
    fn update_texture(from: &Texture, to: &Texture) -> Result<()>;
    fn begin_query() -> Result<Query>;
    fn end_query(query: &Query) -> Result<()>;
    fn set_gamma_ramp(ramp: Option<&[[u16; 256]; 3]>);
    fn begin_state_block() -> Result<()>;
            fn end_state_block() -> Result<StateBlock>;
        }

    forward! {
            self: &Self;
            fn capture_state_block(block: &mut StateBlock) -> Result<()>;
            fn stream_source(stream: u32) -> Result<Option<&StreamSource>>;
            fn indices() -> Option<&IndexBuffer>;
            fn vertex_declaration() -> Option<&VertexDeclaration>;
            fn material() -> Material;
            fn light(index: u32) -> Option<Light>;
            fn is_light_enabled(index: u32) -> bool;
            fn viewport() -> Viewport;
            fn scissor_rect() -> Rect;
            fn render_target() -> Option<(&Texture, CubeFace)>;
    fn render_surface() -> Surface;
    fn main_depth_surface() -> Option<DepthSurface>;
    fn depth_surface() -> Option<&DepthSurface>;
    fn gamma_ramp() -> Option<&[[u16; 256]; 3]>;
        }
}
