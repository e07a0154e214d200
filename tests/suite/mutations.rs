//! The readers, on seeded damage to good input. `FIXFN_CASES` sets how much.

use fastrand::Rng;
use fixfn::*;

use crate::support::*;

const SPLINTERS: [&str; 16] = [
    "{",
    "}",
    "(",
    ")",
    "|",
    ",",
    "\"",
    "/*",
    "\n",
    "-",
    "0x",
    "é",
    "\0",
    "4294967295",
    "1e39",
    "NULL",
];

fn damaged(random: &mut Rng, good: &[u8]) -> Vec<u8> {
    let mut bytes = good.to_vec();
    for _ in 0..random.usize(1..4) {
        let start = random.usize(..=bytes.len());
        let end = (start + random.usize(..8)).min(bytes.len());
        let new = match random.u8(..4) {
            0 => vec![random.u8(..)],
            1 => good.iter().skip(random.usize(..good.len())).take(40).copied().collect(),
            2 => random.choice(SPLINTERS).unwrap().into(),
            _ => Vec::new(),
        };
        bytes.splice(start..end, new);
    }
    bytes
}

#[test]
fn a_damaged_scene_plays_or_says_where_it_is_wrong() {
    let (mut random, mut played) = (Rng::with_seed(1), 0);
    let scenes = ["d3d9", "d3d8", "d3d7", "mobile"]
        .map(|name| std::fs::read(in_repository(&format!("tests/dialects/{name}.scene"))).unwrap());
    for good in scenes.iter().cycle().take(20 * setting("FIXFN_CASES", 100) as usize) {
        match Scene::parse(damaged(&mut random, good)).and_then(|scene| scene.frame()) {
            Ok(frame) => {
                assert_eq!(frame.explain().len(), frame.draw_count());
                played += 1;
            }
            Err(error) => assert!(error.line().is_some(), "{error}"),
        }
    }
    assert!(played > 0);
}

#[test]
fn a_damaged_fvf_is_refused_or_prints_as_it_parses() {
    let mut random = Rng::with_seed(2);
    for _ in 0..200 * setting("FIXFN_CASES", 100) {
        let good = Fvf::from_bits(random.u32(..) & 0x00ff_d7fe).to_string();
        if let Ok(fvf) =
            String::from_utf8_lossy(&damaged(&mut random, good.as_bytes())).parse::<Fvf>()
        {
            assert_eq!(fvf.to_string().parse(), Ok(fvf));
        }
    }
}

#[test]
fn a_damaged_key_list_is_refused_or_means_the_same() {
    let good = std::fs::read(in_repository("tests/released/projector.keys")).unwrap();
    let (mut random, keys) = (Rng::with_seed(3), KeyList::from_bytes(&good).unwrap());
    for _ in 0..50 * setting("FIXFN_CASES", 100) {
        if let Ok(read) = KeyList::from_bytes(&damaged(&mut random, &good)) {
            assert_eq!(read, keys);
        }
    }
}
