// Vertex elements that are not floats. Each arrives as raw words, and fills up from (0, 0, 0, 1).

// Sign-extends `bits` bits of each component, from bit `offsets` up.
fn signed_fields(words: vec4u, offsets: vec4u, bits: u32) -> vec4f {
    let at_top = bitcast<vec4i>(words << (vec4u(32u - bits) - offsets));
    return vec4f(at_top >> vec4u(32u - bits));
}

fn decode_color(word: u32) -> vec4f {
    return unpack4x8unorm(word).bgra;
}

fn decode_ubyte4(word: u32) -> vec4f {
    return vec4f((vec4u(word) >> vec4u(0u, 8u, 16u, 24u)) & vec4u(0xffu));
}

fn decode_ubyte4_n(word: u32) -> vec4f {
    return unpack4x8unorm(word);
}

fn decode_short4(words: vec2u) -> vec4f {
    return signed_fields(words.xxyy, vec4u(0u, 16u, 0u, 16u), 16u);
}

fn decode_short2(word: u32) -> vec4f {
    return decode_short4(vec2u(word, 1u << 16u));
}

fn decode_short2_n(word: u32) -> vec4f {
    return vec4f(unpack2x16snorm(word), 0.0, 1.0);
}

fn decode_short4_n(words: vec2u) -> vec4f {
    return vec4f(unpack2x16snorm(words.x), unpack2x16snorm(words.y));
}

fn decode_ushort2_n(word: u32) -> vec4f {
    return vec4f(unpack2x16unorm(word), 0.0, 1.0);
}

fn decode_ushort4_n(words: vec2u) -> vec4f {
    return vec4f(unpack2x16unorm(words.x), unpack2x16unorm(words.y));
}

fn decode_udec3(word: u32) -> vec4f {
    return vec4f(vec3f((vec3u(word) >> vec3u(0u, 10u, 20u)) & vec3u(0x3ffu)), 1.0);
}

fn decode_dec3_n(word: u32) -> vec4f {
    let fields = signed_fields(vec4u(word), vec4u(0u, 10u, 20u, 0u), 10u);
    return vec4f(max(fields.xyz / 511.0, vec3f(-1.0)), 1.0);
}

// By arithmetic, because some devices lack `unpack2x16float`.
fn halves(word: u32) -> vec2f {
    let bits = vec2u(word, word >> 16u);
    let exponent = (bits >> vec2u(10u)) & vec2u(0x1fu);
    let mantissa = (bits & vec2u(0x3ffu)) | select(vec2u(0u), vec2u(0x400u), exponent != vec2u(0u));
    let scale = bitcast<vec2f>((max(exponent, vec2u(1u)) + 102u) << vec2u(23u));
    return vec2f(mantissa) * select(scale, -scale, (bits & vec2u(0x8000u)) != vec2u(0u));
}

fn decode_half2(word: u32) -> vec4f {
    return vec4f(halves(word), 0.0, 1.0);
}

fn decode_half4(words: vec2u) -> vec4f {
    return vec4f(halves(words.x), halves(words.y));
}

// Signed 16.16 numbers, as in Direct3D Mobile.
fn decode_fixed4(words: vec4u) -> vec4f {
    return vec4f(bitcast<vec4i>(words)) / 65536.0;
}

fn decode_fixed3(words: vec3u) -> vec4f {
    return decode_fixed4(vec4u(words, 1u << 16u));
}

fn decode_fixed2(words: vec2u) -> vec4f {
    return decode_fixed3(vec3u(words, 0u));
}

fn decode_fixed1(word: u32) -> vec4f {
    return decode_fixed2(vec2u(word, 0u));
}
