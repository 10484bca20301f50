//! Functions that exist for `double` and for `float`, each stated once.

/// Exports each function as `name_f64` and `name_f32`, with `F` for its float type, and `DrawsF`
/// and `ParameterF` for those of that type. `examples/header.rs` does the same to the text.
macro_rules! twins {
    ($(
        $(#[doc = $doc:literal])*
        pub unsafe extern "C" fn $name:ident $parameters:tt $(-> $result:ty)? $body:block
    )*) => {$(
        twins!(f64, DrawsF64, ParameterF64, $name $parameters $($result)?, $body);
        twins!(f32, DrawsF32, ParameterF32, $name $parameters $($result)?, $body);
    )*};
    ($float:ident, $draws:ident, $each:ident, $name:ident $parameters:tt $($result:ty)?, $body:block) => {
        #[allow(dead_code, reason = "only some take these")]
        const _: () = {
            type F = $float;
            type DrawsF = $crate::draws::$draws;
            type ParameterF = $crate::sweep::$each;
            #[unsafe(export_name = concat!(stringify!($name), "_", stringify!($float)))]
            unsafe extern "C" fn $name $parameters $(-> $result)? $body
        };
    };
}
