//! Recognises input that is not what it was said to be.

/// Whether these bytes are text with numbers in it. Random bytes, 24 or more, pass for that less
/// than once in 10⁹ times.
pub(super) fn is_text(start: &[u8]) -> bool {
    let start = &start[..start.len().min(4096)];
    let bytes: Vec<u8> = match start {
        [0xff, 0xfe, rest @ ..] | [0xfe, 0xff, rest @ ..] => {
            rest.iter().copied().filter(|&byte| byte != 0).collect()
        }
        [0xef, 0xbb, 0xbf, rest @ ..] | rest => rest.to_vec(),
    };
    let is_plain = |byte: &&u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
    // A heading may hold a few accented letters.
    let strange = bytes.len() - bytes.iter().filter(is_plain).count();
    bytes.len() >= 24
        && strange <= (bytes.len() - 24) / 16
        && bytes.iter().any(u8::is_ascii_digit)
        && bytes.iter().any(|&byte| byte != bytes[0])
}

/// Names a mistake that would make sound numbers fail. `words` have `width` bits, of which the
/// lowest `bits` were said to be real.
pub(super) fn layout_mistake(words: &[u64], width: u32, bits: u32) -> Option<String> {
    let varying = words.iter().fold(0, |mask, word| mask | (word ^ words[0]));
    if words.len() < 40 || varying.count_ones() < 8 || bits < width {
        return None;
    }
    let all = |holds: fn(u64) -> bool| words.iter().all(|&word| holds(word));
    let used = 64 - words.iter().fold(0, |mask, word| mask | word).leading_zeros();
    let is_small = |word: u64| word as i64 == i64::from(word as i32);
    if are_doubles(words, width) {
        return Some(
            "The words look like floating-point numbers, not integers: write them as text.".into(),
        );
    }
    if used < width {
        return Some(format!(
            "The input looks like {used}-bit values in {width}-bit words, since the bits above are \
             always zero: set `bits` to {used} to test only the real ones."
        ));
    }
    if width == 64 && all(is_small) {
        return Some(
            "The input looks like signed 32-bit values in 64-bit words: set `bits` to 32 to test \
             only the real ones."
                .into(),
        );
    }
    if width == 64 && all(|word| word as u32 == 0) {
        return Some(
            "The input looks like 32-bit values in the upper halves of 64-bit words, since the \
             lower halves are always zero."
                .into(),
        );
    }
    let zero_at = |first: usize| words.iter().skip(first).step_by(2).all(|&word| word == 0);
    (width == 32 && words.len() >= 80 && (zero_at(0) || zero_at(1))).then(|| {
        "The input looks like 32-bit values in 64-bit words, since every other word is zero: read \
         it as u64, and set `bits` to 32."
            .into()
    })
}

/// Whether the input is U(0,1) values as doubles, of which each 32-bit word would be a half.
fn are_doubles(words: &[u64], width: u32) -> bool {
    let tops = words
        .chunks_exact(64 / width.clamp(32, 64) as usize)
        .map(|double| double[double.len() - 1] << (64 - width));
    let near_one = tops.clone().filter(|top| top >> 56 == 0x3f).count();
    near_one > tops.len() / 2 && tops.clone().all(|top| (0.0..=1.0).contains(&f64::from_bits(top)))
}

/// How many leading bits of U(0,1) values can be trusted, and the number of decimals that they
/// were rounded to, if that is what limits them.
pub(super) fn resolution(values: &[f64]) -> (u32, Option<u32>) {
    /// What single precision has, and nearly every generator of doubles too.
    const ASSUMED: u32 = 24;
    let start = &values[..values.len().min(4096)];
    let on_grid = |steps: f64, slack: f64, least: f64| {
        let mut values = start.iter().filter(|&&value| value >= least);
        values.all(|value| (value * steps - (value * steps).round()).abs() <= slack)
    };
    let binary = |least| (8..=53).find(|&bits: &u32| on_grid(libm::exp2(bits.into()), 0.0, least));
    // Floating point is coarsest above 1/2, but there every double is a multiple of 2⁻⁵³.
    if let Some(bits) = binary(0.5).filter(|&bits| bits < 53 || binary(0.0).is_some()) {
        // The last bit is often set, to keep 0 out.
        return (bits - 1, None);
    }
    // Small values may have more decimals, if they were printed to so many significant digits.
    match (1..=9).find(|&decimals| on_grid(10u64.pow(decimals) as f64, 1e-5, 0.1)) {
        Some(decimals) => (10u64.pow(decimals).ilog2().min(ASSUMED - 4), Some(decimals.min(7))),
        None => (ASSUMED, None),
    }
}
