//! Maps of one number to the next: mid-square (von Neumann 1951) and quadratic congruential.

use std::sync::Arc;

use super::prelude::*;
use crate::engine::modular::Modulus;
use crate::engine::structure::SmallMap;

pub(super) const FAMILIES: &[GeneratorFamily] = &[
    GeneratorFamily::new(
        "midsquare",
        "von Neumann's middle digits of the square; it soon decays",
        midsquare,
    )
    .taking(&["digits?"], "midsquare(digits=4)")
    .also(&["middle_square"]),
    GeneratorFamily::new(
        "quadratic",
        "quadratic congruential: Z = (a*Z^2 + b*Z + c) mod m",
        quadratic,
    )
    .taking(&["a, b?, c?, m"], "quadratic(a=2, b=3, c=1, m=2^32)")
    .also(&["qcg"]),
];

fn midsquare(parameters: &mut Parameters<'_>) -> Result<Recipe> {
    let digits = parameters.integer_or("digits", 2, 18, 4)? as u32;
    if digits % 2 == 1 {
        return Err(Error::parameter("digits", digits, "even, so that the square has a middle"));
    }
    let (dropped, modulus) = (10u128.pow(digits / 2), 10u128.pow(digits));
    Ok(recipe(Modulus::new(modulus), false, move |value| value * value / dropped % modulus))
}

fn quadratic(parameters: &mut Parameters<'_>) -> Result<Recipe> {
    let modulus = parameters.modulus(128)?;
    let mut coefficient = |name| parameters.integer_or(name, 0, modulus.max, 0);
    let (a, b, c) = (coefficient("a")?, coefficient("b")?, coefficient("c")?);
    parameters.print_first_last();
    Ok(recipe(modulus, true, move |value| {
        modulus.add(modulus.multiply(modulus.add(modulus.multiply(a, value), b), value), c)
    }))
}

/// The seed is Z₀.
fn recipe(
    modulus: Modulus,
    is_congruential: bool,
    map: impl Fn(u128) -> u128 + Copy + Send + Sync + 'static,
) -> Recipe {
    let recipe = Recipe::new(move |seeding| {
        let state = seeding.reduced(modulus.max)?;
        if map(map(state)) == map(state) {
            seeding.warn_stuck(map(state));
        }
        Ok(Iterated { map, modulus, is_congruential, state })
    });
    recipe.without_streams("no formula jumps it ahead").seeds_up_to(modulus.max)
}

#[derive(Clone)]
struct Iterated<F> {
    map: F,
    modulus: Modulus,
    is_congruential: bool,
    state: u128,
}

impl<F: Fn(u128) -> u128 + Copy + Send + Sync + 'static> Algorithm for Iterated<F> {
    #[inline]
    fn next(&mut self) -> u128 {
        self.state = (self.map)(self.state);
        self.state
    }

    fn max(&self) -> u128 {
        self.modulus.max
    }

    fn is_congruential(&self) -> bool {
        self.is_congruential
    }

    fn step_limit(&self) -> Option<u64> {
        Some(self.modulus.step_limit())
    }

    fn save(&self, state: &mut Vec<u128>) -> Result<()> {
        state.push(self.state);
        Ok(())
    }

    fn load(&mut self, saved: &mut Saved) -> Option<()> {
        self.state = saved.up_to(self.modulus.max)?;
        Some(())
    }

    fn structure(&self) -> Structure {
        Structure::SmallMap(SmallMap {
            state: self.state,
            max: self.modulus.max,
            map: Arc::new(self.map),
        })
    }
}
