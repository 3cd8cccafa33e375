//! What is timed. Parameters pass through `black_box`, so that no library has them folded in.

use std::hint::black_box;

use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::SeedableRng;
use variate::distribution::*;
use variate::engine::Generator;
use variate::{Engine, Method, Sampler, Seed};

const BATCH: usize = 4096;

pub struct Case {
    pub row: String,
    pub library: &'static str,
    /// How many values one call of `batch` makes.
    pub values: usize,
    pub batch: Box<dyn FnMut()>,
}

#[repr(align(64))]
struct Buffer<T>([T; BATCH]);

#[derive(Default)]
struct Cases(Vec<Case>);

impl Cases {
    fn fill<T: Copy + Default + 'static>(
        &mut self,
        row: String,
        library: &'static str,
        mut fill: impl FnMut(&mut [T]) + 'static,
    ) {
        let mut buffer = Box::new(Buffer([T::default(); BATCH]));
        self.0.push(Case {
            row,
            library,
            values: BATCH,
            batch: Box::new(move || fill(black_box(&mut buffer.0))),
        });
    }

    /// The generator's state goes back to memory after each value, as it does between events.
    fn singles<S: 'static, T>(
        &mut self,
        row: String,
        library: &'static str,
        mut source: S,
        draw: impl Fn(&mut S) -> T + 'static,
    ) {
        let batch = move || {
            for _ in 0..BATCH {
                black_box(draw(&mut source));
            }
        };
        self.0.push(Case { row, library, values: BATCH, batch: Box::new(batch) });
    }

    /// The fill, the single draw, and building then drawing once, for both libraries.
    fn row<D, P, T>(
        &mut self,
        row: &str,
        method: Option<Method>,
        ours: impl Fn() -> D + 'static,
        theirs: impl Fn() -> P + 'static,
    ) where
        D: Distribution + Clone + 'static,
        P: rand_distr::Distribution<T> + Clone + 'static,
        T: Copy + Default + 'static,
    {
        let stream = || Seed::new(1).stream(0);
        let xoshiro = || Xoshiro256PlusPlus::seed_from_u64(1);
        let (distribution, mut source) = (ours(), stream());
        if distribution.as_integer().is_some() {
            self.fill(row.to_owned(), "Variate", move |out| {
                source.fill_integers(distribution.as_integer().unwrap(), out)
            });
        } else {
            self.fill(row.to_owned(), "Variate", move |out| source.fill(&distribution, out));
        }
        let (distribution, mut source) = (theirs(), xoshiro());
        self.fill(row.to_owned(), "rand_distr", move |out| {
            out.fill_with(|| distribution.sample(&mut source))
        });

        let (distribution, peer) = (ours(), theirs());
        self.singles(format!("draw {row}"), "Variate", stream(), move |source| {
            source.sample(&distribution)
        });
        self.singles(format!("draw {row}"), "rand_distr", xoshiro(), move |source| {
            peer.sample(source)
        });

        let row = format!("build {row}");
        match method {
            None => return,
            Some(Method::Fast) => {
                self.singles(row.clone(), "Variate", stream(), move |source| source.sample(&ours()))
            }
            Some(_) => self.singles(row.clone(), "Variate", stream(), move |source| {
                Sampler::new(ours(), Method::TableFree).unwrap().sample(source).unwrap()
            }),
        }
        self.singles(row, "rand_distr", xoshiro(), move |source| theirs().sample(source));
    }
}

/// `row!(cases, name, method for building anew, Ours::new(…), Theirs::new(…))`.
macro_rules! row {
    ($cases:ident, $row:literal, $method:expr, $($ours:ident)::+($($a:expr),*), $($theirs:ident)::+($($b:expr),*)) => {
        $cases.row(
            $row,
            Some($method),
            || $($ours)::+($(black_box($a)),*).unwrap(),
            || rand_distr::$($theirs)::+($(black_box($b)),*).unwrap(),
        )
    };
}

pub fn all() -> variate::Result<Vec<Case>> {
    use Method::{Fast, TableFree};
    let mut cases = Cases::default();
    row!(cases, "uniform", Fast, Uniform::new(0.0, 1.0), Uniform::new(0.0, 1.0));
    row!(cases, "normal", Fast, Normal::new(0.0, 1.0), Normal::new(0.0, 1.0));
    row!(cases, "exponential", Fast, Exponential::with_rate(1.0), Exp::new(1.0));
    row!(cases, "lognormal", Fast, LogNormal::new(0.0, 1.0), LogNormal::new(0.0, 1.0));
    row!(cases, "gamma(2.5)", Fast, Gamma::new(2.5, 1.0), Gamma::new(2.5, 1.0));
    row!(cases, "gamma(0.5)", Fast, Gamma::new(0.5, 1.0), Gamma::new(0.5, 1.0));
    row!(cases, "beta(4,3)", Fast, Beta::new(4.0, 3.0), Beta::new(4.0, 3.0));
    row!(cases, "weibull(1.5)", Fast, Weibull::new(1.5, 1.0), Weibull::new(1.0, 1.5));
    row!(cases, "integers(1,6)", Fast, Integers::new(1, 6), Uniform::new_inclusive(1i64, 6));
    row!(cases, "geometric(0.3)", TableFree, Geometric::new(0.3), Geometric::new(0.3));
    row!(cases, "poisson(4)", TableFree, Poisson::new(4.0), Poisson::new(4.0));
    row!(cases, "poisson(1000)", TableFree, Poisson::new(1000.0), Poisson::new(1000.0));
    row!(cases, "binomial(100,0.3)", TableFree, Binomial::new(100, 0.3), Binomial::new(100, 0.3));
    let weights = || (1..=1000).map(f64::from).collect::<Vec<_>>();
    let alias = move || rand_distr::weighted::WeightedAliasIndex::new(weights()).unwrap();
    cases.row("discrete(1000)", None, move || Discrete::new(weights(), weights()).unwrap(), alias);

    let mut sampler = Sampler::new(Normal::new(0.0, 1.0)?, Method::Inversion)?;
    let mut stream = Seed::new(1).stream(0);
    cases.fill("normal by inversion".to_owned(), "Variate", move |out| {
        sampler.fill(&mut stream, out).unwrap()
    });
    for name in ["mt19937", "mrg32k3a", "philox4x32"] {
        let mut generator = Generator::new(name, 1)?;
        cases.fill(name.to_owned(), "Variate", move |out| generator.fill_uniforms(out));
    }

    for spec in ["normal(mean=0, sd=1)", "gamma(shape=2.5, scale=1)"] {
        let (distribution, mut stream) = (variate::spec::parse(spec)?, Seed::new(1).stream(0));
        let mut out = vec![0.0; 100_000];
        let (values, batch) = (out.len(), move || stream.fill(&distribution, black_box(&mut out)));
        cases.0.push(Case {
            row: format!("array {spec}"),
            library: "Rust",
            values,
            batch: Box::new(batch),
        });
    }

    let numbers = || Seed::new(2).stream(0);
    let parent = Seed::new(1).stream(3);
    cases.singles("open any substream".to_owned(), "Variate", numbers(), move |numbers| {
        parent.substream(numbers.next_word()).next_word()
    });
    cases.singles(
        "open a seed, one of its first 65,536 streams and any substream".to_owned(),
        "Variate",
        numbers(),
        |numbers| {
            Seed::new(numbers.next_word())
                .stream(numbers.next_word() >> 48)
                .substream(numbers.next_word())
                .next_word()
        },
    );
    Ok(cases.0)
}
