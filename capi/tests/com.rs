//! COM's rules and bad arguments, through the exported symbols and the vtables.

#![expect(unsafe_code, reason = "it calls as C does")]

#[macro_use]
mod support;

use fixfn::d3d9::*;
use support::*;

#[repr(C)]
struct Id(u32, u16, u16, [u8; 8]);

static UNKNOWN: Id = Id(0, 0, 0, [0xc0, 0, 0, 0, 0, 0, 0, 0x46]);
static RESOURCE: Id = Id(0x5eec05d, 0x8f7d, 0x4362, [0xb9, 0x99, 0xd1, 0xba, 0xf3, 0x57, 0xc7, 4]);
static OURS: Id = Id(7, 7, 7, [7; 8]);
const NO_INTERFACE: u32 = 0x8000_4002;
const NOT_FOUND: u32 = 0x8876_0866;
const MORE_DATA: u32 = 0x8876_0867;
const NOT_RESET: u32 = 0x8876_0869;

#[test]
fn a_resource_holds_its_device_and_a_device_its_direct3d() {
    let device = Com::device(0);
    let direct3d = get!(out => device, GET_DIRECT3D, out);
    let texture = device.texture(MANAGED);
    assert_eq!([direct3d.count(), device.count(), texture.count()], [2, 2, 1]);
    assert_eq!(device.release(), 1);
    assert_eq!(get!(out => texture, GET_DEVICE, out), device);
    assert_eq!([device.release(), texture.release(), direct3d.release()], [1, 0, 0]);
}

#[test]
fn a_level_shares_its_textures_count() {
    let device = Com::device(0);
    let texture = device.texture(MANAGED);
    let level = get!(out => texture, GET_SURFACE_LEVEL, 1, out);
    assert_eq!([level.count(), texture.release(), device.count()], [2, 1, 2]);
    assert_eq!(get!(out => level, GET_CONTAINER, &raw const RESOURCE, out), texture);
    assert_eq!([level.release(), level.release(), device.release()], [1, 0, 0]);
}

#[test]
fn a_binding_or_a_block_keeps_an_object_without_counting() {
    let device = Com::device(0);
    let texture = device.texture(MANAGED);
    ok!(device, SET_TEXTURE, 2, texture);
    assert_eq!([texture.release(), device.count()], [0, 1]);
    let block = get!(out => device, CREATE_STATE_BLOCK, D3DSBT_ALL, out);
    ok!(device, SET_TEXTURE, 2, NULL);
    ok!(block, 5);
    assert_eq!(get!(out => device, GET_TEXTURE, 2, out), texture);
    assert_eq!(
        [device.count(), texture.release(), block.release(), device.release()],
        [3, 0, 0, 0]
    );
}

#[test]
fn the_back_buffer_outlives_its_count_and_belongs_to_its_chain() {
    let device = Com::device(0);
    let back = get!(out => device, GET_RENDER_TARGET, 0, out);
    let chain = get!(out => back, GET_CONTAINER, &raw const UNKNOWN, out);
    assert_eq!(get!(out => device, GET_SWAP_CHAIN, 0, out), chain);
    assert_eq!([chain.release(), chain.release(), back.release(), back.release()], [1, 0, 0, 0]);
    ok!(device, SET_RENDER_TARGET, 0, back);
    assert_eq!([back.add_ref(), device.count(), back.release(), device.release()], [1, 2, 0, 0]);
}

#[test]
fn query_interface_knows_the_bases_and_clears_on_failure() {
    let device = Com::device(0);
    let texture = device.texture(SYSTEMMEM);
    for base in [&UNKNOWN, &RESOURCE] {
        assert_eq!(get!(out => texture, QUERY_INTERFACE, std::ptr::from_ref(base), out), texture);
    }
    let mut out = device;
    assert_eq!(call!(device, QUERY_INTERFACE, &raw const RESOURCE, &raw mut out), NO_INTERFACE);
    assert_eq!((out, texture.count()), (NULL, 3));
}

#[test]
fn private_data_is_copied_or_counted() {
    let device = Com::device(0);
    let (texture, other) = (device.texture(MANAGED), device.texture(MANAGED));
    let (key, mut bytes, mut size) = (&raw const OURS, [0u8; 8], 2u32);
    ok!(texture, SET_PRIVATE_DATA, key, b"hello".as_ptr(), 5, 0);
    assert_eq!(call!(texture, GET_PRIVATE_DATA, key, bytes.as_mut_ptr(), &raw mut size), MORE_DATA);
    ok!(texture, GET_PRIVATE_DATA, key, bytes.as_mut_ptr(), &raw mut size);
    assert_eq!((&bytes, size), (b"hello\0\0\0", 5));
    assert_eq!(call!(other, FREE_PRIVATE_DATA, key), NOT_FOUND);

    // The last release of the texture calls back into the library, twice over.
    let pointer = size_of::<Com>() as u32;
    assert_eq!(call!(texture, SET_PRIVATE_DATA, key, other, pointer + 1, 1), D3DERR_INVALIDCALL);
    ok!(texture, SET_PRIVATE_DATA, key, other, pointer, 1);
    ok!(other, SET_PRIVATE_DATA, key, device, pointer, 1);
    assert_eq!([other.release(), device.count()], [1, 4]);
    ok!(device, SET_TEXTURE, 0, texture);
    assert_eq!(texture.release(), 0);
    ok!(device, SET_TEXTURE, 0, NULL);
    assert_eq!(device.release(), 0);
}

#[test]
fn bad_arguments_are_refused() {
    let (device, other) = (Com::device(0), Com::device(0));
    let (texture, foreign, mut out) = (device.texture(MANAGED), other.texture(MANAGED), device);
    let level = get!(out => texture, GET_SURFACE_LEVEL, 0, out);
    let vertices = get!(out => device, CREATE_VERTEX_BUFFER, 64, 0, 0, MANAGED, out, NONE);
    ok!(device, SET_FVF, D3DFVF_XYZ);
    let before = device.count();
    for result in [
        call!(device, SET_TEXTURE, 0, foreign),
        call!(device, SET_TEXTURE, 0, level),
        call!(device, SET_TEXTURE, 0, vertices),
        call!(device, SET_INDICES, vertices),
        call!(device, SET_STREAM_SOURCE, 16, vertices, 0, 12),
        call!(device, SET_RENDER_TARGET, 0, texture),
        call!(device, SET_TRANSFORM, D3DTS_VIEW, NONE),
        call!(device, GET_RENDER_STATE, D3DRS_LIGHTING, NONE),
        call!(device, GET_RENDER_TARGET, 0, NONE),
        call!(device, RESET, NONE),
        call!(device, DRAW_PRIMITIVE_UP, D3DPT_POINTLIST, 1, NONE, 12),
        call!(device, DRAW_PRIMITIVE_UP, 9, 1, [0f32; 3].as_ptr(), 12),
        call!(device, CREATE_TEXTURE, 8, 8, 1, 0, D3DFMT_A8, MANAGED, NONE, NONE),
        call!(device, CREATE_TEXTURE, -1, 8, 1, 0, D3DFMT_A8, MANAGED, &raw mut out, NONE),
        call!(device, CREATE_VERTEX_SHADER, [0xfffe_0101u32, 0xffff].as_ptr(), &raw mut out),
        call!(vertices, LOCK, 65, 0, &raw mut out, 0),
    ] {
        assert_eq!(result, D3DERR_INVALIDCALL);
    }
    assert_eq!((out, device.count()), (NULL, before));
}

#[test]
fn reset_needs_the_default_pool_released() {
    let (device, mut parameters) = (Com::device(0), parameters());
    let _kept = [device.texture(MANAGED), device.texture(SYSTEMMEM)];
    let makers: [fn(Com) -> Com; 3] = [
        |device| device.texture(0),
        |device| get!(out => device, CREATE_VERTEX_BUFFER, 64, 0, 0, 0, out, NONE),
        |device| get!(out => device, GET_RENDER_TARGET, 0, out),
    ];
    for make in makers {
        let held = make(device);
        assert_eq!(call!(device, RESET, &raw mut parameters), D3DERR_INVALIDCALL);
        assert_eq!(call!(device, TEST_COOPERATIVE_LEVEL), NOT_RESET);
        assert_eq!(call!(device, PRESENT, NONE, NONE, NONE, NONE), D3DERR_DEVICELOST);
        held.release();
        ok!(device, RESET, &raw mut parameters);
        ok!(device, TEST_COOPERATIVE_LEVEL);
    }
}

#[test]
fn a_multithreaded_device_takes_calls_from_many_threads() {
    let device = Com::device(MULTITHREADED);
    std::thread::scope(|scope| {
        for stage in 0..4 {
            scope.spawn(move || {
                for _ in 0..2000 {
                    let texture = device.texture(MANAGED);
                    ok!(device, SET_TEXTURE, stage, texture);
                    assert_eq!(get!(out => device, GET_TEXTURE, stage, out), texture);
                    assert_eq!([texture.release(), texture.release()], [1, 0]);
                }
            });
        }
    });
    assert_eq!(device.release(), 0);
}

#[test]
fn direct3d_8_lists_the_modes_of_two_formats_together() {
    let (eight, nine) = (Direct3DCreate8(220), Direct3DCreate9(32));
    let of_format = |format: u32| call!(nine, 6, 0, format);
    assert!(of_format(D3DFMT_X8R8G8B8) > 1);
    assert_eq!(call!(eight, 6, 0), of_format(D3DFMT_X8R8G8B8) + of_format(D3DFMT_R5G6B5));
    assert_eq!([of_format(D3DFMT_A8R8G8B8), eight.release(), nine.release()], [0, 0, 0]);
}
