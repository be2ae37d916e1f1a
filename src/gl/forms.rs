//! Macros for the calls that differ only in the type and number of their arguments.

/// Makes the scalar and the vector form of a call for each list of arguments and type. They convert
/// each argument with a method of `Number`, pad to `0, 0, 0, 1`, and pass that to one private method.
macro_rules! forms {
    ($doc:literal: $target:ident $leading:tt -> $result:ty, $convert:ident;
     $($arguments:tt: $($scalar:ident $vector:ident $type:ty),+;)+) => {
        impl $crate::Context {
            $($(forms!(@one $doc, $target, $leading, $result, $convert, $arguments, $scalar, $vector, $type);)+)+
        }
    };
    (@one $doc:literal, $target:ident, ($($leading:ident: $leading_type:ty)?), $result:ty, $convert:ident,
     ($($argument:ident),+), $scalar:ident, $vector:ident, $type:ty) => { pastey::paste! {
        #[doc = $doc]
        #[doc(alias = "gl" $scalar:camel)]
        #[inline]
        pub fn $scalar(&mut self, $($leading: $leading_type,)? $($argument: $type),+) -> $result {
            let given = [$($crate::gl::param::Number::$convert($argument)),+];
            let mut value = [0.0, 0.0, 0.0, 1.0];
            value[..given.len()].copy_from_slice(&given);
            self.$target($($leading,)? value)
        }

        #[doc = concat!("[`", stringify!($scalar), "`](Self::", stringify!($scalar), ") from an array.")]
        #[doc(alias = "gl" $vector:camel)]
        #[inline]
        pub fn $vector(&mut self, $($leading: $leading_type,)? v: &[$type; [$(stringify!($argument)),+].len()]) -> $result {
            let [$($argument),+] = *v;
            self.$scalar($($leading,)? $($argument),+)
        }
    }};
}

/// Makes the `f`, `i`, `fv` and `iv` forms of a call that sets a parameter. They pass four padded
/// values to one private method that is generic over `Number`. The parameter's enum has a `count`.
macro_rules! parameter_forms {
    ($call:literal, $doc:literal: $target:ident($($leading:ident: $leading_type:ty,)* ; $name:ty),
     $f:ident $i:ident $fv:ident $iv:ident) => { pastey::paste! {
        impl $crate::Context {
            #[doc = concat!($doc, " Only for parameters with one value.")]
            #[doc(alias = "gl" $f:camel)]
            pub fn $f(&mut self, $($leading: $leading_type,)* pname: $name, param: f32) -> $crate::Result {
                parameter_forms!(@scalar self, $call, pname);
                self.$fv($($leading,)* pname, &[param])
            }

            #[doc = concat!($doc, " Only for parameters with one value, which may be a `bool` or an enum.")]
            #[doc(alias = "gl" $i:camel)]
            pub fn $i(&mut self, $($leading: $leading_type,)* pname: $name, param: impl Into<i32>) -> $crate::Result {
                parameter_forms!(@scalar self, $call, pname);
                self.$iv($($leading,)* pname, &[param.into()])
            }

            #[doc = $doc]
            #[doc(alias = "gl" $fv:camel, alias = $call)]
            #[inline]
            pub fn $fv(&mut self, $($leading: $leading_type,)* pname: $name, params: &[f32]) -> $crate::Result {
                self.$target($($leading,)* pname, $crate::gl::param::take($call, params, pname.count())?)
            }

            #[doc = concat!($doc, " In colours, the largest integer stands for 1 and the smallest for -1.")]
            #[doc(alias = "gl" $iv:camel)]
            pub fn $iv(&mut self, $($leading: $leading_type,)* pname: $name, params: &[i32]) -> $crate::Result {
                self.$target($($leading,)* pname, $crate::gl::param::take($call, params, pname.count())?)
            }
        }
    }};
    (@scalar $gl:ident, $call:literal, $pname:ident) => {
        if $pname.count() != 1 {
            let reason = format!("{} has several values; use the vector form", $crate::GlEnum::gl_name($pname));
            return $gl.raise($crate::Error::new($crate::ErrorKind::InvalidEnum, $call, reason));
        }
    };
}
