//! A generator that Python draws from.

use std::collections::BTreeMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

use numpy::{Element, PyArrayDyn, PyArrayMethods, PyReadwriteArray1, PyUntypedArrayMethods};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyCapsule, PyFloat, PyInt};
use variate::engine::{Generator, Integer, Start};
use variate::spec::{self, ModelSampler};
use variate::{Engine as _, Method, Substream};

use crate::interrupt::in_pieces;
use crate::model::Model;
use crate::{bit_generator, value_error, warn, with_parser};

/// The base of `variate.Stream`.
#[pyclass(frozen, subclass, module = "variate._native")]
pub struct Engine {
    /// Whoever holds this lock never waits for the GIL, so it may be taken with or without it.
    state: Box<Mutex<State>>,
}

pub struct State {
    pub generator: Generator,
    /// The second normal of a `polar` or `box-muller` pair.
    spare_normal: Option<f64>,
    /// How far each arrival process has got, by its spec.
    clocks: BTreeMap<String, f64>,
    acceptance_rate: Option<f64>,
}

type Saved = (String, Option<f64>, BTreeMap<String, f64>);

pub fn lock(state: &Mutex<State>) -> MutexGuard<'_, State> {
    state.lock().unwrap_or_else(PoisonError::into_inner)
}

impl State {
    fn new(generator: Generator) -> Self {
        Self { generator, spare_normal: None, clocks: BTreeMap::new(), acceptance_rate: None }
    }

    /// Lends the sampler what this stream carries over from its earlier draws.
    fn draw<T>(
        &mut self,
        sampler: &mut ModelSampler,
        out: &mut [T],
        fill: Fill<T>,
    ) -> variate::Result<()> {
        let process = matches!(sampler.model(), spec::Model::Arrivals(_))
            .then(|| sampler.model().to_string());
        let clock = process.map(|spec| self.clocks.entry(spec).or_default());
        sampler.set_clock(clock.as_deref().copied().unwrap_or(0.0))?;
        sampler.set_spare_normal(self.spare_normal)?;
        let result = fill(sampler, &mut self.generator, out);
        if let Some(clock) = clock {
            *clock = sampler.clock();
        }
        (self.spare_normal, self.acceptance_rate) =
            (sampler.spare_normal(), sampler.acceptance_rate());
        result
    }
}

type Fill<T> = fn(&mut ModelSampler, &mut Generator, &mut [T]) -> variate::Result<()>;

#[pymethods]
impl Engine {
    /// A placeholder, until `_open` or `_restore` sets the generator.
    #[new]
    #[pyo3(signature = (*_arguments, **_keywords))]
    fn new(_arguments: &Bound<'_, PyAny>, _keywords: Option<&Bound<'_, PyAny>>) -> PyResult<Self> {
        let generator = Generator::new("splitmix64", 0).map_err(value_error)?;
        Ok(Self { state: Box::new(Mutex::new(State::new(generator))) })
    }

    /// Draws from a distribution or a spec: one value, a new array of shape `size`, or into the array `out`.
    ///
    /// Integer distributions give `int` and int64, and fill a float64 `out` too. Vectors add a last
    /// axis. Event times carry on from call to call. `method` is one of `distribution.methods`, and
    /// `antithetic=True` inverts 1 - U. The values do not depend on how they are split into calls.
    #[pyo3(signature = (distribution, size=None, *, out=None, method=None, antithetic=false))]
    fn sample<'py>(
        &self,
        distribution: &Bound<'py, PyAny>,
        size: Option<&Bound<'py, PyAny>>,
        out: Option<&Bound<'py, PyAny>>,
        method: Option<&str>,
        antithetic: bool,
    ) -> PyResult<Bound<'py, PyAny>> {
        let py = distribution.py();
        let parsed;
        let model = match distribution.cast::<Model>() {
            Ok(distribution) => &distribution.get().model,
            Err(_) => {
                parsed = py.import("variate")?.call_method1("parse", (distribution,))?;
                &parsed.cast::<Model>()?.get().model
            }
        };
        if let (spec::Model::Univariate(values), None, None, None, false) =
            (model, size, out, method, antithetic)
        {
            let (word, status) = {
                let generator = &mut self.lock().generator;
                (generator.next_word(), generator.status())
            };
            status.map_err(value_error)?;
            return Ok(match values.as_integer() {
                Some(integers) => PyInt::new(py, integers.map_word_to_integer(word)).into_any(),
                None => PyFloat::new(py, values.map_word(word)).into_any(),
            });
        }
        let method = method.map_or(Ok(Method::Fast), str::parse).map_err(value_error)?;
        let mut sampler = ModelSampler::new(model, method, antithetic).map_err(value_error)?;
        let vector = matches!(model, spec::Model::Multivariate(_)).then(|| model.width());
        if let (None, None, None) = (size, out, vector) {
            return Ok(if sampler.is_integer() {
                PyInt::new(py, self.one(&mut sampler, ModelSampler::fill_integers)?).into_any()
            } else {
                PyFloat::new(py, self.one(&mut sampler, ModelSampler::fill)?).into_any()
            });
        }
        static DESTINATION: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
        let destination = DESTINATION.import(py, "variate._arrays", "destination")?;
        let out = destination.call1((size, out, vector, sampler.is_integer()))?;
        match out.cast::<PyArrayDyn<f64>>() {
            Ok(reals) => self.fill(&mut sampler, reals, ModelSampler::fill)?,
            Err(_) => self.fill(&mut sampler, out.cast()?, ModelSampler::fill_integers)?,
        }
        Ok(out)
    }

    /// The share of proposals that the last call of `sample` with a rejection method accepted.
    #[getter]
    fn acceptance_rate(&self) -> Option<f64> {
        self.lock().acceptance_rate
    }

    /// Returns the generator's spec, with the contents of any file that it names.
    fn _open(
        &self,
        py: Python<'_>,
        generator: &str,
        seed: &str,
        stream: Option<u64>,
        substream: Option<u64>,
    ) -> PyResult<String> {
        let generator = with_parser(py, |parser| {
            let start: Start = seed.parse()?;
            let start = stream.into_iter().fold(start, Start::stream);
            parser.generator(generator)?.open(&substream.into_iter().fold(start, Start::substream))
        })?;
        warn(py, generator.warnings())?;
        let spec = format!("{:#}", generator.spec());
        *self.lock() = State::new(generator);
        Ok(spec)
    }

    fn _save(&self) -> PyResult<Saved> {
        let state = self.lock();
        Ok((
            state.generator.checkpoint().map_err(value_error)?,
            state.spare_normal,
            state.clocks.clone(),
        ))
    }

    fn _restore(&self, saved: Saved) -> PyResult<()> {
        let (checkpoint, spare_normal, clocks) = saved;
        let generator = Generator::restore(&checkpoint).map_err(value_error)?;
        *self.lock() = State { spare_normal, clocks, ..State::new(generator) };
        Ok(())
    }

    fn _position(&self) -> Option<u128> {
        self.lock().generator.as_stream().map(variate::Stream::position)
    }

    /// The number that a substream of this stream has in its parent.
    fn _substream_number(&self, child: u64) -> Option<u64> {
        self.lock().generator.as_stream()?.substream(child).substream_number()
    }

    fn _skip(&self, py: Python<'_>, count: &str, uniforms: bool) -> PyResult<()> {
        let count: Integer = count.parse().map_err(value_error)?;
        let skip = if uniforms { Generator::skip_uniforms } else { Generator::skip_words };
        py.detach(|| skip(&mut self.lock().generator, count)).map_err(value_error)
    }

    fn _fill_uniforms(&self, py: Python<'_>, mut out: PyReadwriteArray1<'_, f64>) -> PyResult<()> {
        in_pieces(py, out.as_slice_mut()?, PIECE, |piece| {
            self.checked(|generator| generator.fill_uniforms(piece))
        })
    }

    fn _uniform(&self) -> PyResult<f64> {
        self.checked(Generator::next_uniform).map_err(value_error)
    }

    fn _output(&self) -> PyResult<u128> {
        self.checked(Generator::next_output).map_err(value_error)
    }

    fn _choose(&self, py: Python<'_>, population: u64, count: usize) -> PyResult<Vec<u64>> {
        py.detach(|| {
            variate::sequence::choose_indices(&mut self.lock().generator, population, count)
        })
        .map_err(value_error)
    }

    fn _shuffle(&self, py: Python<'_>, mut indices: PyReadwriteArray1<'_, i64>) -> PyResult<()> {
        let indices = indices.as_slice_mut()?;
        py.detach(|| self.checked(|generator| variate::sequence::shuffle(generator, indices)))
            .map_err(value_error)
    }

    /// Makes a NumPy bit generator draw from this engine, which it must keep alive.
    fn _drive(&self, capsule: &Bound<'_, PyCapsule>) -> PyResult<()> {
        bit_generator::connect(capsule, &self.state)
    }
}

/// Values drawn between looks at the clock.
const PIECE: usize = 1 << 14;

impl Engine {
    pub fn lock(&self) -> MutexGuard<'_, State> {
        lock(&self.state)
    }

    fn checked<T>(&self, draw: impl FnOnce(&mut Generator) -> T) -> variate::Result<T> {
        let generator = &mut self.lock().generator;
        let value = draw(generator);
        generator.status().map(|()| value)
    }

    fn one<T: Copy + Default>(&self, sampler: &mut ModelSampler, fill: Fill<T>) -> PyResult<T> {
        let mut value = [T::default()];
        self.lock().draw(sampler, &mut value, fill).map_err(value_error)?;
        Ok(value[0])
    }

    fn fill<T: Element>(
        &self,
        sampler: &mut ModelSampler,
        out: &Bound<'_, PyArrayDyn<T>>,
        fill: Fill<T>,
    ) -> PyResult<()> {
        if !out.is_c_contiguous() {
            return Err(PyTypeError::new_err("out must be C-contiguous"));
        }
        let mut values = out
            .try_readwrite()
            .map_err(|cause| value_error(format!("cannot write to out: {cause}")))?;
        // One variate by a textbook method can take a million uniforms.
        let rows =
            if sampler.method().is_textbook() { 64 } else { (PIECE / sampler.width()).max(1) };
        in_pieces(out.py(), values.as_slice_mut()?, rows * sampler.width(), |piece| {
            self.lock().draw(sampler, piece, fill)
        })
    }
}

/// A seed from the system that suits the generator, as text.
#[pyfunction]
pub fn draw_seed(py: Python<'_>, generator: &str) -> PyResult<String> {
    with_parser(py, |parser| Ok(parser.generator(generator)?.draw_seed()?.seed_text()))
}

/// Reads a substream as `--substream` does.
#[pyfunction]
pub fn substream_number(text: &str) -> PyResult<u64> {
    text.parse().map(Substream::number).map_err(value_error)
}

/// Each generator's name, summary and a typical spec.
#[pyfunction]
pub fn generators() -> Vec<(&'static str, &'static str, &'static str)> {
    variate::engine::generators()
        .map(|each| (each.name(), each.summary(), each.example()))
        .collect()
}
