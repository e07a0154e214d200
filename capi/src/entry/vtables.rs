//! Every interface: its GUIDs, and its methods in the SDK's order.

use super::device::*;
use super::resources::{buffer, surface, texture};
use super::{device8 as d8, device9 as d9, direct3d as d3d, objects};
use crate::com::{Interface, Slot};
use crate::sdk::{Guid, Version};

/// The word before the methods names those that come first, each including the one above it.
macro_rules! interface {
    ($ids:tt Unknown: $($method:path),* $(,)?) => {
        interface!(@slots $ids objects::QueryInterface, objects::AddRef, objects::Release $(, $method)*)
    };
    ($ids:tt Child: $($rest:tt)*) => { interface!($ids Unknown: objects::GetDevice, $($rest)*) };
    ($ids:tt PrivateData: $($rest:tt)*) => {
        interface!($ids Child: objects::SetPrivateData, objects::GetPrivateData, objects::FreePrivateData, $($rest)*)
    };
    ($ids:tt Resource($kind:ident): $($rest:tt)*) => {
        interface!($ids PrivateData: $kind::SetPriority, $kind::GetPriority, $kind::PreLoad, $kind::GetType, $($rest)*)
    };
    ($ids:tt Texture8: $($rest:tt)*) => {
        interface!($ids Resource(texture): texture::SetLOD, texture::GetLOD, texture::GetLevelCount, $($rest)*)
    };
    ($ids:tt Texture9: $($rest:tt)*) => {
        interface!($ids Texture8:
            texture::SetAutoGenFilterType, texture::GetAutoGenFilterType, texture::GenerateMipSubLevels, $($rest)*)
    };
    (@slots [$($id:expr),*] $($method:path),*) => {
        Interface { ids: &[$(Guid::new($id)),*], slots: &[$(Slot($method as *const ())),*] }
    };
}

/// Those that both versions have.
pub struct Interfaces {
    pub direct3d: Interface,
    pub device: Interface,
    pub swap_chain: Interface,
    pub surface: Interface,
    pub volume: Interface,
    pub texture: Interface,
    pub cube_texture: Interface,
    pub volume_texture: Interface,
    pub vertex_buffer: Interface,
    pub index_buffer: Interface,
}

pub fn of(version: Version) -> &'static Interfaces {
    match version {
        Version::D3d8 => &DIRECT3D_8,
        Version::D3d9 => &DIRECT3D_9,
    }
}

const RESOURCE_9: u128 = 0x05eec05d_8f7d_4362_b999_d1baf357c704;
const BASE_TEXTURE_9: u128 = 0x580ca87e_1d3c_4d54_991d_b7d3e3c298ce;

static DIRECT3D_9: Interfaces = Interfaces {
    direct3d: interface!([0x81bdcbca_64d4_426d_ae8d_ad0147f4275c] Unknown:
        d3d::RegisterSoftwareDevice, d3d::GetAdapterCount, d3d::GetAdapterIdentifier_9,
        d3d::GetAdapterModeCount_9, d3d::EnumAdapterModes_9, d3d::GetAdapterDisplayMode,
        d3d::CheckDeviceType, d3d::CheckDeviceFormat, d3d::CheckDeviceMultiSampleType_9,
        d3d::CheckDepthStencilMatch, d3d::CheckDeviceFormatConversion, d3d::GetDeviceCaps_9,
        d3d::GetAdapterMonitor, d3d::CreateDevice_9),
    device: interface!([0xd0223b96_bf7a_43fd_92bd_a43b0d82b9eb] Unknown:
        TestCooperativeLevel, GetAvailableTextureMem, d9::EvictManagedResources, GetDirect3D,
        d9::GetDeviceCaps, d9::GetDisplayMode, GetCreationParameters, SetCursorProperties,
        SetCursorPosition, ShowCursor, d9::CreateAdditionalSwapChain, d9::GetSwapChain,
        d9::GetNumberOfSwapChains, d9::Reset, Present, d9::GetBackBuffer, d9::GetRasterStatus,
        d9::SetDialogBoxMode, d9::SetGammaRamp, d9::GetGammaRamp, d9::CreateTexture,
        d9::CreateVolumeTexture, d9::CreateCubeTexture, d9::CreateVertexBuffer,
        d9::CreateIndexBuffer, d9::CreateRenderTarget, d9::CreateDepthStencilSurface,
        d9::UpdateSurface, UpdateTexture, d9::GetRenderTargetData, d9::GetFrontBufferData,
        d9::StretchRect, d9::ColorFill, d9::CreateOffscreenPlainSurface, d9::SetRenderTarget,
        d9::GetRenderTarget, d9::SetDepthStencilSurface, GetDepthStencilSurface, BeginScene,
        EndScene, Clear, SetTransform, GetTransform, MultiplyTransform, SetViewport, GetViewport,
        SetMaterial, GetMaterial, SetLight, GetLight, LightEnable, GetLightEnable, SetClipPlane,
        GetClipPlane, SetRenderState, GetRenderState, d9::CreateStateBlock, BeginStateBlock,
        d9::EndStateBlock, SetClipStatus, GetClipStatus, GetTexture, SetTexture,
        GetTextureStageState, SetTextureStageState, d9::GetSamplerState, d9::SetSamplerState,
        ValidateDevice, SetPaletteEntries, GetPaletteEntries, SetCurrentTexturePalette,
        GetCurrentTexturePalette, d9::SetScissorRect, d9::GetScissorRect,
        d9::SetSoftwareVertexProcessing, d9::GetSoftwareVertexProcessing, d9::SetNPatchMode,
        d9::GetNPatchMode, DrawPrimitive, d9::DrawIndexedPrimitive, DrawPrimitiveUP,
        DrawIndexedPrimitiveUP, d9::ProcessVertices, d9::CreateVertexDeclaration,
        d9::SetVertexDeclaration, d9::GetVertexDeclaration, d9::SetFVF, d9::GetFVF,
        // Vertex shaders, and the setter and getter of three types of constant.
        d9::CreateShader, d9::SetShader, d9::GetShader, SetShaderConstants, GetShaderConstants,
        SetShaderConstants, GetShaderConstants, SetShaderConstants, GetShaderConstants,
        d9::SetStreamSource, d9::GetStreamSource, d9::SetStreamSourceFreq, d9::GetStreamSourceFreq,
        d9::SetIndices, d9::GetIndices,
        // Pixel shaders, likewise.
        d9::CreateShader, d9::SetShader, d9::GetShader, SetShaderConstants, GetShaderConstants,
        SetShaderConstants, GetShaderConstants, SetShaderConstants, GetShaderConstants,
        DrawPatch, DrawPatch, DeletePatch, d9::CreateQuery),
    swap_chain: interface!([0x794950f2_adfc_458a_905e_10a10b0b503b] Unknown:
        objects::Present_9, objects::GetFrontBufferData, objects::GetBackBuffer,
        objects::GetRasterStatus, objects::GetDisplayMode, objects::GetDevice,
        objects::GetPresentParameters),
    surface: interface!([0x0cfbaf3a_9ff6_429a_99b3_a2796af8b89b, RESOURCE_9] Resource(surface):
        surface::GetContainer, surface::GetDesc, surface::LockRect, surface::UnlockRect,
        surface::GetDC, surface::ReleaseDC),
    volume: interface!([0x24f416e6_1f67_4aa7_b88e_d33f6f3128a1] PrivateData:
        surface::GetContainer, surface::GetDesc_volume, surface::LockBox, surface::UnlockRect),
    texture: interface!([0x85c31227_3de5_4f00_9b3a_f11ac38c18b5, BASE_TEXTURE_9, RESOURCE_9] Texture9:
        texture::GetLevelDesc, texture::GetSurfaceLevel, texture::LockRect, texture::UnlockRect,
        texture::AddDirtyRect),
    cube_texture: interface!([0xfff32f81_d953_473a_9223_93d652aba93f, BASE_TEXTURE_9, RESOURCE_9] Texture9:
        texture::GetLevelDesc, texture::GetCubeMapSurface, texture::LockRect_cube,
        texture::UnlockRect_cube, texture::AddDirtyRect_cube),
    volume_texture: interface!([0x2518526c_e789_4111_a7b9_47ef328d13e6, BASE_TEXTURE_9, RESOURCE_9] Texture9:
        texture::GetLevelDesc_volume, texture::GetSurfaceLevel, texture::LockBox,
        texture::UnlockRect, texture::AddDirtyBox),
    vertex_buffer: interface!([0xb64bb1b5_fd70_4df6_bf91_19d0a12455e3, RESOURCE_9] Resource(buffer):
        buffer::Lock, buffer::Unlock, buffer::GetDesc),
    index_buffer: interface!([0x7c9dd65e_d3f7_4529_acee_785830acde35, RESOURCE_9] Resource(buffer):
        buffer::Lock, buffer::Unlock, buffer::GetDesc),
};

pub static DECLARATION: Interface =
    interface!([0xdd13c59c_36fa_4098_a8fb_c7ed39dc8546] Child: objects::GetDeclaration);
pub static STATE_BLOCK: Interface =
    interface!([0xb07c4fe5_310d_4ba8_a23c_4f0f206f218b] Child: objects::Capture, objects::Apply);
pub static QUERY: Interface = interface!([0xd9771460_a695_4f26_bbd3_27b840b541cc] Child:
    objects::GetType, objects::GetDataSize, objects::Issue, objects::GetData);

#[cfg(windows)]
pub static VALIDATOR: Interface = interface!([] Unknown: super::validators::Begin, super::validators::Instruction, super::validators::End);

const RESOURCE_8: u128 = 0x1b36bb7b_09b7_410a_b445_7d1430d7b33f;
const BASE_TEXTURE_8: u128 = 0xb4211cfa_51b9_4a9f_ab78_db99b2bb678e;

static DIRECT3D_8: Interfaces = Interfaces {
    direct3d: interface!([0x1dd9e8da_1c77_4d40_b0cf_98fefdff9512] Unknown:
        d3d::RegisterSoftwareDevice, d3d::GetAdapterCount, d3d::GetAdapterIdentifier_8,
        d3d::GetAdapterModeCount_8, d3d::EnumAdapterModes_8, d3d::GetAdapterDisplayMode,
        d3d::CheckDeviceType, d3d::CheckDeviceFormat, d3d::CheckDeviceMultiSampleType_8,
        d3d::CheckDepthStencilMatch, d3d::GetDeviceCaps_8, d3d::GetAdapterMonitor,
        d3d::CreateDevice_8),
    device: interface!([0x7385e5df_8fe8_41d5_86b6_d7b48547b6cf] Unknown:
        TestCooperativeLevel, GetAvailableTextureMem, d8::ResourceManagerDiscardBytes, GetDirect3D,
        d8::GetDeviceCaps, d8::GetDisplayMode, GetCreationParameters, SetCursorProperties,
        SetCursorPosition, ShowCursor, d8::CreateAdditionalSwapChain, d8::Reset, Present,
        d8::GetBackBuffer, d8::GetRasterStatus, d8::SetGammaRamp, d8::GetGammaRamp,
        d8::CreateTexture, d8::CreateVolumeTexture, d8::CreateCubeTexture, d8::CreateVertexBuffer,
        d8::CreateIndexBuffer, d8::CreateRenderTarget, d8::CreateDepthStencilSurface,
        d8::CreateImageSurface, d8::CopyRects, UpdateTexture, d8::GetFrontBuffer,
        d8::SetRenderTarget, d8::GetRenderTarget, GetDepthStencilSurface, BeginScene, EndScene,
        Clear, SetTransform, GetTransform, MultiplyTransform, SetViewport, GetViewport, SetMaterial,
        GetMaterial, SetLight, GetLight, LightEnable, GetLightEnable, SetClipPlane, GetClipPlane,
        SetRenderState, GetRenderState, BeginStateBlock, d8::EndStateBlock, d8::ApplyStateBlock,
        d8::CaptureStateBlock, d8::DeleteStateBlock, d8::CreateStateBlock, SetClipStatus,
        GetClipStatus, GetTexture, SetTexture, GetTextureStageState, SetTextureStageState,
        ValidateDevice, d8::GetInfo, SetPaletteEntries, GetPaletteEntries, SetCurrentTexturePalette,
        GetCurrentTexturePalette, DrawPrimitive, d8::DrawIndexedPrimitive, DrawPrimitiveUP,
        DrawIndexedPrimitiveUP, d8::ProcessVertices, d8::CreateVertexShader, d8::SetVertexShader,
        d8::GetVertexShader, d8::DeleteVertexShader, SetShaderConstants, GetShaderConstants,
        d8::GetVertexShaderDeclaration, d8::GetVertexShaderFunction, d8::SetStreamSource,
        d8::GetStreamSource, d8::SetIndices, d8::GetIndices, d8::CreatePixelShader,
        d8::SetPixelShader, d8::GetPixelShader, d8::DeletePixelShader, SetShaderConstants,
        GetShaderConstants, d8::GetPixelShaderFunction, DrawPatch, DrawPatch, DeletePatch),
    swap_chain: interface!([0x928c088b_76b9_4c6b_a536_a590853876cd] Unknown:
        objects::Present_8, objects::GetBackBuffer),
    surface: interface!([0xb96eebca_b326_4ea5_882f_2ff5bae021dd] PrivateData:
        surface::GetContainer, surface::GetDesc, surface::LockRect, surface::UnlockRect),
    volume: interface!([0xbd7349f5_14f1_42e4_9c79_972380db40c0] PrivateData:
        surface::GetContainer, surface::GetDesc_volume, surface::LockBox, surface::UnlockRect),
    texture: interface!([0xe4cdd575_2866_4f01_b12e_7eece1ec9358, BASE_TEXTURE_8, RESOURCE_8] Texture8:
        texture::GetLevelDesc, texture::GetSurfaceLevel, texture::LockRect, texture::UnlockRect,
        texture::AddDirtyRect),
    cube_texture: interface!([0x3ee5b968_2aca_4c34_8bb5_7e0c3d19b750, BASE_TEXTURE_8, RESOURCE_8] Texture8:
        texture::GetLevelDesc, texture::GetCubeMapSurface, texture::LockRect_cube,
        texture::UnlockRect_cube, texture::AddDirtyRect_cube),
    volume_texture: interface!([0x4b8aaafa_140f_42ba_9131_597eafaa2ead, BASE_TEXTURE_8, RESOURCE_8] Texture8:
        texture::GetLevelDesc_volume, texture::GetSurfaceLevel, texture::LockBox,
        texture::UnlockRect, texture::AddDirtyBox),
    vertex_buffer: interface!([0x8aeeeac7_05f9_44d4_b591_000b0df1cb95, RESOURCE_8] Resource(buffer):
        buffer::Lock, buffer::Unlock, buffer::GetDesc),
    index_buffer: interface!([0x0e689c9a_053d_44a0_9d92_db0e3d750f86, RESOURCE_8] Resource(buffer):
        buffer::Lock, buffer::Unlock, buffer::GetDesc),
};

#[test]
fn the_devices_have_as_many_slots_as_the_sdks() {
    assert_eq!([DIRECT3D_9.device.slots.len(), DIRECT3D_8.device.slots.len()], [119, 97]);
}
