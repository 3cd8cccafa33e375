//! The Rust side of `benchmarks/run`. It prints the SIMD level and its cases, then answers each
//! line `index repeats` with that case's nanoseconds per value.

mod cases;

use std::error::Error;
use std::time::Instant;

fn main() -> Result<(), Box<dyn Error>> {
    let mut cases = cases::all()?;
    println!("{}", variate::simd::Level::current());
    for case in &cases {
        println!("{}\t{}", case.row, case.library);
    }
    println!();
    for line in std::io::stdin().lines() {
        let line = line?;
        let (index, repeats) = line.split_once(' ').ok_or("expected `index repeats`")?;
        let case = cases.get_mut(index.parse::<usize>()?).ok_or("no such case")?;
        let (repeats, start) = (repeats.parse::<usize>()?, Instant::now());
        for _ in 0..repeats {
            (case.batch)();
        }
        println!("{}", start.elapsed().as_nanos() as f64 / (repeats * case.values) as f64);
    }
    Ok(())
}
