//! Letting a public type stand for a private distribution.

/// Implements `Distribution` for a type by handing every call to one of its fields.
macro_rules! delegate {
    ($type:ty, $field:tt) => {
        impl $crate::Distribution for $type {
            delegate! { @methods $field:
                density(x: f64) -> f64;
                log_density(x: f64) -> f64;
                cdf(x: f64) -> f64;
                sf(x: f64) -> f64;
                quantile(p: f64) -> f64;
                upper_quantile(q: f64) -> f64;
                mean() -> f64;
                variance() -> f64;
                support() -> (f64, f64);
                kind() -> $crate::distribution::Kind;
                as_integer() -> Option<&dyn $crate::distribution::IntegerDistribution>;
                map_word(word: u64) -> f64;
                map_words(words: &[u64], out: &mut [f64]) -> ();
                map_word_table_free(word: u64) -> f64;
                invert(u: f64) -> f64;
                invert_all(values: &mut [f64]) -> ();
                textbook_methods() -> Vec<$crate::Method>;
                draw_textbook(method: $crate::Method, uniforms: &mut $crate::Uniforms<'_>)
                    -> $crate::Result<f64>;
            }
        }
    };
    (@methods $field:tt: $($name:ident($($argument:ident: $type:ty),*) -> $result:ty;)*) => {$(
        #[inline]
        fn $name(&self, $($argument: $type),*) -> $result {
            self.$field.$name($($argument),*)
        }
    )*};
}
pub(crate) use delegate;
