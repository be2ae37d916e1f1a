//! The macro that makes entry points.

use std::ffi::c_void;

pub(super) struct Entry {
    pub name: &'static str,
    /// Under which extensions also offer it.
    pub suffixes: &'static [&'static str],
    pub address: *const c_void,
}

impl Entry {
    pub fn is_named(&self, name: &str) -> bool {
        name.strip_prefix(self.name).is_some_and(|suffix| suffix.is_empty() || self.suffixes.contains(&suffix))
    }
}

/// Makes a module's entry points, their exported symbols and its `ENTRIES`.
///
/// A row is `glName SUFFIXES (arguments) -> C result => action;`. Each argument's type is an
/// [`Argument`](super::argument::Argument), which says what C passes and how it is converted. The
/// action is the method of `Context` that takes the converted arguments, or `{ |gl| expression }`.
///
/// Rows under `listed` are the calls that display lists hold, where even an unknown enumerant is
/// an error only when the list runs. Rows under `immediate` always act at once. Rows under
/// `per_vertex` are `listed` ones whose common case is compiled apart, so that it calls nothing.
macro_rules! entry_points {
    ($($section:ident { $($name:ident $($suffix:ident)* ($($parameters:tt)*) $(-> $result:ty)? => $action:tt;)* })*) => {
        $($(entry_points!(@row $section $name [$($suffix)*] ($($parameters)*) ($($result)?) $action);)*)*

        pub(super) const ENTRIES: &[$crate::gl::table::Entry] = &[$($($crate::gl::table::Entry {
            name: stringify!($name),
            suffixes: &[$(stringify!($suffix)),*],
            address: $name as *const std::ffi::c_void,
        },)*)*];
    };
    (@row $section:ident $name:ident [$($suffix:ident)*] $parameters:tt $result:tt $action:tt) => {
        entry_points!(@function $section $name $parameters $result $action);
        entry_points!(@export $name (stringify!($name)) $parameters $result);
        $(entry_points!(@export $name (concat!(stringify!($name), stringify!($suffix))) $parameters $result);)*
    };
    (@function per_vertex $name:ident ($($argument:ident: $type:ty),*) () $action:tt) => {
        #[allow(non_snake_case, unused_unsafe)]
        unsafe extern "system" fn $name($($argument: <$type as Argument>::C),*) {
            const EVENT: Option<$crate::binding::Event> = $crate::binding::Event::of(stringify!($name));
            #[inline(never)]
            unsafe extern "system" fn general($($argument: <$type as Argument>::C),*) {
                $crate::current::with_event(EVENT, entry_points!(@closure listed $name ($($argument: $type),*) $action))
            }
            let call = entry_points!(@closure listed $name ($($argument: $type),*) $action);
            if EVENT.is_some() || $(<$type as Argument>::is_refused(&$argument) ||)* $crate::current::with_favoured(call).is_none() {
                // SAFETY: the same contract.
                unsafe { general($($argument),*) }
            }
        }
    };
    // Not exported: the address of an exported symbol may be that of libGL's stub, which would call back here.
    (@function $section:ident $name:ident ($($argument:ident: $type:ty),*) ($($result:ty)?) $action:tt) => {
        #[allow(non_snake_case, unused_unsafe, clippy::unused_unit)]
        unsafe extern "system" fn $name($($argument: <$type as Argument>::C),*) $(-> $result)? {
            let event = const { $crate::binding::Event::of(stringify!($name)) };
            let result = $crate::current::with_event(event, entry_points!(@closure $section $name ($($argument: $type),*) $action));
            $crate::gl::argument::IntoC::into_c(result)
        }
    };
    (@closure $section:ident $name:ident ($($argument:ident: $type:ty),*) $action:tt) => {
        |gl: &mut gouraud::Context| {
            $(
                // SAFETY: GL's callers pass pointers to as many values as the call reads.
                let $argument = match unsafe { <$type as Argument>::convert($argument, stringify!($name), stringify!($argument)) } {
                    Ok(converted) => converted,
                    Err(error) => return entry_points!(@refuse $section gl error),
                };
            )*
            entry_points!(@act gl ($($argument),*) $action)
        }
    };
    (@export $name:ident ($symbol:expr) ($($argument:ident: $type:ty),*) ($($result:ty)?)) => {
        const _: () = {
            #[unsafe(export_name = $symbol)]
            unsafe extern "system" fn exported($($argument: <$type as Argument>::C),*) $(-> $result)? {
                // SAFETY: the same contract.
                unsafe { $name($($argument),*) }
            }
        };
    };
    (@refuse listed $gl:ident $error:ident) => { $gl.raise($error) };
    (@refuse immediate $gl:ident $error:ident) => { Err($error) };
    (@act $gl:ident ($($argument:ident),*) $method:ident) => {
        $crate::gl::argument::Outcome::into_result($gl.$method($($argument),*))
    };
    (@act $gl:ident $arguments:tt { |$context:pat_param| $body:expr }) => {{
        let $context = $gl;
        $body
    }};
}
