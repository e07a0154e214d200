//! Buffers, bindings, state blocks and queries.

use super::*;

fn vertex_buffer(device: &mut Device, quads: u32, usage: u32, pool: u32) -> Rc<Buffer> {
    let buffer = device.engine.create_buffer(
        quads * 4 * STRIDE,
        usage,
        pool,
        Contents::Vertices { fvf: FVF },
    );
    let buffer = buffer.unwrap();
    device.set_stream(0, Some(buffer.clone()), 0, STRIDE).unwrap();
    device.set_fvf(FVF).unwrap();
    device.engine.raw.set_render_state(D3DRS_ZENABLE, FALSE).unwrap();
    buffer
}

fn write(buffer: &Buffer, offset: u32, bytes: &[u8]) {
    buffer.memory.borrow_mut().bytes().unwrap()[offset as usize..][..bytes.len()]
        .copy_from_slice(bytes);
}

#[test]
fn a_draw_sees_the_buffer_as_it_is_whether_locked_or_not() {
    let pools = [(0, D3DPOOL_MANAGED), (D3DUSAGE_DYNAMIC, D3DPOOL_DEFAULT), (0, D3DPOOL_SYSTEMMEM)];
    for ((usage, pool), unlocks) in pools.into_iter().flat_map(|pool| [(pool, true), (pool, false)])
    {
        let mut device = device(Version::D3d9);
        let buffer = vertex_buffer(&mut device, 100, usage, pool);
        let indices = device
            .engine
            .create_buffer(8, 0, pool, Contents::Indices { format: D3DFMT_INDEX16 })
            .unwrap();
        device.engine.lock_buffer(&indices, 0, 0, 0).unwrap();
        write(&indices, 0, bytemuck::cast_slice(&[40u16, 41, 42, 43]));
        device.set_indices(Some(indices), 0).unwrap();
        for (place, color) in [(20, RED), (70, GREEN), (20, BLUE)] {
            if unlocks || color == RED {
                device.engine.lock_buffer(&buffer, 0, 0, 0).unwrap();
            }
            write(&buffer, place * 4 * STRIDE, &quad(color));
            if unlocks {
                buffer.unlock();
            }
            match color {
                // The hints are wrong, as games give them.
                GREEN => device.draw_indexed(D3DPT_TRIANGLESTRIP, 240, [0, 4], 0, 2).unwrap(),
                _ => device.draw(D3DPT_TRIANGLESTRIP, place * 4, 2).unwrap(),
            }
            assert_eq!(
                device.corners(),
                [color; 2],
                "usage {usage}, pool {pool}, unlocks {unlocks}"
            );
        }
    }
}

#[test]
fn a_new_buffer_shows_what_was_written_past_its_lock() {
    let mut device = device(Version::D3d9);
    let buffer = vertex_buffer(&mut device, 1, 0, D3DPOOL_MANAGED);
    device.engine.lock_buffer(&buffer, 0, STRIDE, 0).unwrap();
    write(&buffer, 0, &quad(BLUE));
    buffer.unlock();
    device.draw(D3DPT_TRIANGLESTRIP, 0, 2).unwrap();
    assert_eq!(device.corners(), [BLUE; 2]);
}

#[test]
fn a_whole_lock_of_a_dynamic_buffer_costs_what_is_drawn() {
    let mut device = device(Version::D3d9);
    let buffer = vertex_buffer(&mut device, 100, D3DUSAGE_DYNAMIC, D3DPOOL_DEFAULT);
    buffer.lock(0, 0, D3DLOCK_DISCARD).unwrap();
    buffer.unlock();
    let sent: Vec<_> =
        std::iter::from_fn(|| buffer.is_dirty().then(|| buffer.take_dirty(|| 0..4000).len()))
            .collect();
    assert_eq!(sent, [4000, 4000, 4000, 11_200]);
}

#[test]
fn a_draw_from_user_memory_reads_no_further_than_it_must_and_unbinds() {
    let mut device = device(Version::D3d9);
    vertex_buffer(&mut device, 1, 0, D3DPOOL_MANAGED);
    let (indices, vertices) = ([2u8, 0, 0, 0, 1, 0], [0; 200]);
    let exactly = |bytes: &'static [u8]| {
        move |length| Ok(bytes).inspect(|_| assert_eq!(length, bytes.len() as u64))
    };
    let (indices, vertices) = (indices.to_vec().leak(), vertices[..2 * 40 + 28].to_vec().leak());
    device
        .draw_indexed_user(
            D3DPT_TRIANGLELIST,
            1,
            (exactly(indices), D3DFMT_INDEX16),
            (exactly(vertices), 40),
        )
        .unwrap();
    let stream = device.bindings.stream(0).unwrap();
    assert!(stream.buffer.is_none() && stream.stride == 0);
    assert!(device.engine.raw.stream_source(0).unwrap().is_none());
}

#[test]
fn processed_vertices_are_there_at_the_next_lock() {
    let mut device = device(Version::D3d9);
    let source = vertex_buffer(&mut device, 1, 0, D3DPOOL_SYSTEMMEM);
    device.engine.lock_buffer(&source, 0, 0, 0).unwrap();
    write(&source, 0, bytemuck::cast_slice(&[0.5f32, 0.5, 0.25]));
    source.unlock();
    device.set_fvf(D3DFVF_XYZ).unwrap();
    let contents = Contents::Vertices { fvf: D3DFVF_XYZRHW };
    let output = device.engine.create_buffer(32, 0, D3DPOOL_SYSTEMMEM, contents).unwrap();
    device.process_vertices([0, 1, 1], &output, None, 0).unwrap();
    output.lock(0, 0, D3DLOCK_READONLY).unwrap();
    let mut memory = output.memory.borrow_mut();
    assert_eq!(
        bytemuck::cast_slice::<_, f32>(memory.bytes().unwrap())[4..],
        [12.0, 4.0, 0.25, 1.0]
    );
}

#[test]
fn a_block_restores_the_objects_and_what_is_drawn() {
    let mut device = device(Version::D3d9);
    let [red, blue] = [RED, BLUE].map(|color| {
        let texture = device.texture(1, 0, D3DPOOL_MANAGED);
        device.paint(&texture.clone().into(), None, 0, color);
        texture
    });
    device.set_texture(0, Some(red.clone())).unwrap();
    let all = device.create_state_block(D3DSBT_ALL).unwrap();
    device.begin_state_block().unwrap();
    device.set_texture(0, Some(blue.clone())).unwrap();
    assert_eq!(code(device.create_state_block(D3DSBT_ALL)), D3DERR_INVALIDCALL);
    let recorded = device.end_state_block().unwrap();
    assert!(Rc::ptr_eq(device.bindings.texture(0).unwrap(), &red));
    for (block, texture, color) in [(&recorded, &blue, BLUE), (&all, &red, RED)] {
        device.apply(block).unwrap();
        device.draw_quad(u32::MAX);
        assert!(Rc::ptr_eq(device.bindings.texture(0).unwrap(), texture));
        assert_eq!(device.corners(), [color; 2]);
    }
}

#[test]
fn a_shader_handle_stands_for_its_declaration_until_it_is_deleted() {
    let mut device = device(Version::D3d8);
    // Stream 0, and register 0 as three floats.
    let tokens = [0x2000_0000, 0x4002_0000, D3DVSD_END];
    let handle = device.create_shader(tokens.into_iter().chain([7])).unwrap();
    device.set_shader(handle).unwrap();
    assert_eq!(
        (device.shader_handle(), device.shader_tokens(handle).unwrap()),
        (handle, &tokens[..])
    );
    device.delete_shader(handle).unwrap();
    assert_eq!([device.shader_handle(), code(device.set_shader(handle))], [0, D3DERR_INVALIDCALL]);
    assert_eq!(code(device.draw(D3DPT_POINTLIST, 0, 1)), D3DERR_INVALIDCALL);
    assert_eq!(code(device.create_shader(std::iter::repeat(0))), D3DERR_INVALIDCALL);
    // Register 3, the normal, as four bytes.
    let packed_normal = [tokens[0], tokens[1], 0x4005_0003, D3DVSD_END];
    assert_eq!(code(device.create_shader(packed_normal.into_iter())), D3DERR_INVALIDCALL);
}

#[test]
fn queries_answer_without_a_present() {
    for mut device in on_both_back_ends(windowed()) {
        let [event, occlusion] =
            [D3DQUERYTYPE_EVENT, D3DQUERYTYPE_OCCLUSION].map(|kind| Query::new(kind).unwrap());
        for flags in [D3DISSUE_BEGIN, D3DISSUE_BEGIN, 0, D3DISSUE_END] {
            device.engine.issue(&occlusion, flags).unwrap();
            device.draw_quad(RED);
            device.engine.flush().unwrap();
        }
        device.engine.issue(&event, D3DISSUE_END).unwrap();
        let mut wait = |query| (0..100).find_map(|_| device.engine.answer(query).unwrap()).unwrap();
        assert_eq!(wait(&occlusion), u64::from(2 * SIDE * SIDE).to_le_bytes());
        assert_eq!(wait(&event), TRUE.to_le_bytes());
    }
    assert_eq!(code(Query::new(10)), D3DERR_NOTAVAILABLE);
}

#[test]
fn a_program_that_never_presents_is_flushed() {
    let mut device = device(Version::D3d9);
    let mut vertices = vec![0; 1 << 20];
    vertices[..4 * STRIDE as usize].copy_from_slice(&quad(GREEN));
    device.draw_quad(RED);
    for _ in 0..300 {
        // One line, whose second vertex is a megabyte away.
        device.draw_user(D3DPT_LINELIST, 1, |_| Ok(&vertices[..]), (1 << 20) - STRIDE).unwrap();
    }
    assert!(device.engine.backend.next_part() > 8);
    assert_eq!(device.corners()[1], RED);
}
