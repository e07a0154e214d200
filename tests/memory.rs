//! What frames allocate. It counts the whole process, so it is a program of its own with one test.

use std::alloc::System;

use fixfn::glam::{Mat4, Vec3};
use fixfn::*;
use stats_alloc::{INSTRUMENTED_SYSTEM, StatsAlloc};

#[global_allocator]
static HEAP: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

const TRIANGLE: [[f32; 5]; 3] =
    [[0.0, 0.0, 0.5, 0.0, 0.0], [0.0, 0.1, 0.5, 0.0, 1.0], [0.1, 0.0, 0.5, 1.0, 0.0]];

fn live_bytes() -> usize {
    let stats = HEAP.stats();
    stats.bytes_allocated - stats.bytes_deallocated
}

fn allocations() -> usize {
    let stats = HEAP.stats();
    stats.allocations + stats.reallocations
}

fn start() -> (Context, Headless) {
    let mut context = Context::new(16, 16).unwrap();
    context.set_fvf(Fvf::XYZ | Fvf::TEX1).unwrap();
    let renderer = RendererOptions::default().pipelines(PipelineMode::Generated);
    (context, Headless::with_options(HeadlessOptions::default().renderer(renderer)).unwrap())
}

/// Draws that each change the key, the texture and a matrix.
fn churn(context: &mut Context, textures: &[Texture], draws: usize) -> Frame {
    for draw in 0..draws {
        context.set_render_state(RenderState::LIGHTING, draw % 2 == 0);
        context.set_texture(0, Some(&textures[draw % textures.len()])).unwrap();
        let world = Mat4::from_translation(Vec3::X * draw as f32);
        context.set_transform(Transform::WORLD, world).unwrap();
        context.draw_vertices(PrimitiveType::TriangleFan, &TRIANGLE).unwrap();
    }
    context.finish_frame()
}

/// The allocations of a warm frame up to `prepare`, and the bytes that such frames hold.
fn cost_of(draws: usize) -> (usize, usize) {
    let (mut context, mut gpu) = start();
    let descriptor = TextureDescriptor::new(1, 1, Format::A8R8G8B8);
    let textures = [(); 3].map(|()| context.create_texture(descriptor).unwrap());
    let mut prepare = |draws| {
        let before = allocations();
        let frame = churn(&mut context, &textures, draws);
        let prepared = gpu.renderer_mut().prepare(&frame, Canvas::FORMAT).unwrap();
        let cost = (allocations() - before, live_bytes());
        gpu.queue().submit([]);
        drop(prepared);
        gpu.device().poll(wgpu::PollType::wait_indefinitely()).unwrap();
        cost
    };
    let (_, idle) = prepare(6);
    // Vectors double as they grow, and give back the excess within this many frames.
    let [.., (allocations, held)] = [draws; 130].map(prepare);
    (allocations, held - idle)
}

fn a_warm_frame_allocates_nothing_per_draw_and_its_memory_is_linear() {
    for draws in [103, 256] {
        let (few, many) = (cost_of(draws), cost_of(10 * draws));
        println!("(allocations, bytes) of {draws} draws: {few:?}; of ten times as many: {many:?}");
        assert!(many.0 <= few.0 && few.0 < 100);
        assert!(many.1 <= 11 * few.1);
    }
}

fn memory_is_flat_while_resources_come_and_go() {
    let (mut context, mut gpu) = start();
    let mut frames = |count: u32| {
        for number in 0..count {
            let descriptor = TextureDescriptor::new(1 + number % 4, 4, Format::A8R8G8B8);
            let target = context.create_texture(descriptor.render_target()).unwrap();
            let texture = context.create_texture(descriptor).unwrap();
            let vertices = context.create_vertex_buffer_with(&TRIANGLE).unwrap();
            let indices = context.create_index_buffer_with(&[0u16, 1, 2]).unwrap();
            context.set_stream_source(0, Some(&vertices), 0, 20).unwrap();
            context.set_indices(Some(&indices)).unwrap();
            for (drawn, sampled) in [(Some(&target), &texture), (None, &target)] {
                context.set_render_target(drawn).unwrap();
                context.set_texture(0, Some(sampled)).unwrap();
                context.draw_indexed_primitive(PrimitiveType::TriangleList, 0, 0, 1).unwrap();
            }
            gpu.render(&context.finish_frame()).unwrap();
        }
        let stats = gpu.renderer().stats();
        (live_bytes(), [stats.textures, stats.buffers, stats.bind_groups])
    };
    let (early, late) = (frames(200), frames(10_000));
    println!("(bytes, objects) after 200 frames: {early:?}; after 10,000 more: {late:?}");
    assert_eq!(late.1, early.1);
    assert!(late.0 < early.0 + 10_000);
}

/// A software device's memory is not counted here, but it holds only what was sent.
fn glyphs_cost_their_rectangles() {
    let (mut context, mut gpu) = start();
    let descriptor = TextureDescriptor::new(2048, 2048, Format::A8R8G8B8);
    let sheet = context.create_texture_with(descriptor, &vec![0u32; 2048 * 2048]).unwrap();
    context.set_texture(0, Some(&sheet)).unwrap();
    context.draw_vertices(PrimitiveType::TriangleFan, &TRIANGLE).unwrap();
    gpu.render(&context.finish_frame()).unwrap();
    let before = HEAP.stats().bytes_allocated;
    for cell in 0..2000 {
        let region = TextureRegion::level(0).rect(cell % 128 * 16, cell / 128 * 16, 16, 16);
        context.write_texture(&sheet, region, &[cell; 256]).unwrap();
        context.draw_vertices(PrimitiveType::TriangleFan, &TRIANGLE).unwrap();
    }
    gpu.render(&context.finish_frame()).unwrap();
    let (allocated, stats) = (HEAP.stats().bytes_allocated - before, gpu.renderer().stats());
    println!("2,000 glyphs: {allocated} bytes allocated, {} sent", stats.uploaded_bytes);
    assert!(allocated as u64 + stats.uploaded_bytes < 64 << 20 && stats.textures == 1);
}

#[test]
fn memory_is_bounded() {
    glyphs_cost_their_rectangles();
    a_warm_frame_allocates_nothing_per_draw_and_its_memory_is_linear();
    memory_is_flat_while_resources_come_and_go();
}
