//! Which vector instructions the kernels run on.
//!
//! A kernel is written once, as branch-free scalar code, and compiled for each [`Level`]. Every
//! level performs the same IEEE operations in the same order and none fuses a multiply with an add,
//! so the level changes the speed and never a value. `VARIATE_SIMD=off` in the environment forces
//! [`Level::Portable`], and `VARIATE_SIMD=avx2` stops at [`Level::Avx2`].

use std::cell::Cell;
use std::fmt;
use std::sync::OnceLock;

/// A set of vector instructions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Level {
    /// What every CPU of the target has, such as SSE2 on x86-64 and NEON on AArch64.
    Portable,
    /// x86-64-v3.
    Avx2,
    /// AVX-512 as on Ice Lake, Zen 4 and later.
    Avx512,
}

/// A level together with the proof that this CPU has it.
#[derive(Clone, Copy)]
pub(crate) enum Token {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2(fearless_simd::Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(fearless_simd::Avx512),
}

thread_local! {
    static CURRENT: Cell<Option<Token>> = const { Cell::new(None) };
}

impl Level {
    /// The level in use on this thread.
    pub fn current() -> Self {
        match token() {
            Token::Portable => Self::Portable,
            #[cfg(target_arch = "x86_64")]
            Token::Avx2(_) => Self::Avx2,
            #[cfg(target_arch = "x86_64")]
            Token::Avx512(_) => Self::Avx512,
        }
    }

    /// The levels that this CPU has, slowest first.
    pub fn available() -> Vec<Self> {
        let all = [Self::Portable, Self::Avx2, Self::Avx512];
        all.into_iter().filter(|level| level.token().is_some()).collect()
    }

    /// Runs `work` with this thread at this level, or at `Portable` if the CPU lacks it.
    ///
    /// ```
    /// use variate::simd::Level;
    /// assert_eq!(Level::Portable.run(Level::current), Level::Portable);
    /// ```
    pub fn run<T>(self, work: impl FnOnce() -> T) -> T {
        struct Restore(Option<Token>);
        impl Drop for Restore {
            fn drop(&mut self) {
                CURRENT.set(self.0);
            }
        }
        let _restore = Restore(CURRENT.replace(Some(self.token().unwrap_or(Token::Portable))));
        work()
    }

    fn token(self) -> Option<Token> {
        match self {
            Self::Portable => Some(Token::Portable),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 => fearless_simd::Level::new().as_avx2().map(Token::Avx2),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 => fearless_simd::Level::new().as_avx512().map(Token::Avx512),
            #[cfg(not(target_arch = "x86_64"))]
            _ => None,
        }
    }
}

impl fmt::Display for Level {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Portable => "portable",
            Self::Avx2 => "avx2",
            Self::Avx512 => "avx512",
        })
    }
}

#[inline]
pub(crate) fn token() -> Token {
    CURRENT.get().unwrap_or_else(choose_token)
}

#[cold]
fn choose_token() -> Token {
    static CHOSEN: OnceLock<Token> = OnceLock::new();
    let token = *CHOSEN.get_or_init(|| {
        let setting = std::env::var("VARIATE_SIMD").unwrap_or_default();
        let wanted: &[Level] = match setting.to_ascii_lowercase().as_str() {
            "off" | "portable" | "0" => &[],
            "avx2" => &[Level::Avx2],
            _ => &[Level::Avx512, Level::Avx2],
        };
        wanted.iter().find_map(|level| level.token()).unwrap_or(Token::Portable)
    });
    CURRENT.set(Some(token));
    token
}

/// Runs `kernel` compiled for the current level.
///
/// Only inlined code is recompiled, so mark the closure and all it calls `#[inline(always)]`.
#[inline(always)]
pub fn vectorized<T>(kernel: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    use fearless_simd::Simd;
    match token() {
        Token::Portable => kernel(),
        #[cfg(target_arch = "x86_64")]
        Token::Avx2(simd) => simd.vectorize(kernel),
        #[cfg(target_arch = "x86_64")]
        Token::Avx512(simd) => simd.vectorize(kernel),
    }
}

/// Like [`vectorized`], for the few kernels that name vector types: binds a `fearless_simd` token.
macro_rules! with_vectors {
    ($simd:ident => $kernel:expr) => {
        match $crate::simd::token() {
            $crate::simd::Token::Portable => {
                #[cfg(target_arch = "x86_64")]
                let $simd = fearless_simd::Level::baseline().as_sse2().expect("x86-64 has SSE2");
                #[cfg(target_arch = "x86_64")]
                let result = $kernel;
                #[cfg(not(target_arch = "x86_64"))]
                let result = fearless_simd::dispatch!(fearless_simd::Level::baseline(), $simd => $kernel);
                result
            }
            #[cfg(target_arch = "x86_64")]
            $crate::simd::Token::Avx2($simd) => fearless_simd::Simd::vectorize(
                $simd,
                #[inline(always)]
                || $kernel,
            ),
            #[cfg(target_arch = "x86_64")]
            $crate::simd::Token::Avx512($simd) => fearless_simd::Simd::vectorize(
                $simd,
                #[inline(always)]
                || $kernel,
            ),
        }
    };
}
pub(crate) use with_vectors;
