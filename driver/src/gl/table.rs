//! The macro that makes entry points.

use std::ffi::c_void;

use gouraud::GlVersion;

use crate::drawable::Event;

pub(super) struct Entry {
    pub name: &'static str,
    /// The suffixes under which extensions also offer it.
    pub suffixes: &'static [&'static str],
    pub address: *const c_void,
}

impl Entry {
    pub fn names(&self) -> impl DoubleEndedIterator<Item = String> {
        [""].iter().chain(self.suffixes).map(|suffix| [self.name, suffix].concat())
    }
}

/// The rows of one section of a table, and what its heading says of them.
pub(super) struct Section {
    pub traits: Traits,
    pub entries: &'static [Entry],
}

/// What holds for all rows of a section. Each method is a word that its heading may have.
#[derive(Clone, Copy)]
pub(super) struct Traits {
    pub event: Option<Event>,
    /// The first version that has them.
    pub version: GlVersion,
}

impl Traits {
    pub const PLAIN: Self = Self { event: None, version: GlVersion::V1_5 };

    pub const fn since_2_1(self) -> Self {
        Self { version: GlVersion::V2_1, ..self }
    }

    pub const fn draws(self) -> Self {
        self.with(Event::Draw)
    }

    pub const fn clears(self) -> Self {
        self.with(Event::Clear)
    }

    pub const fn sets_viewport(self) -> Self {
        self.with(Event::Viewport)
    }

    pub const fn flushes(self) -> Self {
        self.with(Event::Flush)
    }

    pub const fn finishes(self) -> Self {
        self.with(Event::Finish)
    }

    const fn with(self, event: Event) -> Self {
        Self { event: Some(event), ..self }
    }
}

/// Makes a module's entry points, their exported symbols and its `SECTIONS`.
///
/// A row is `glName SUFFIXES (arguments) -> C result => action;`. Each argument's type is an
/// [`Argument`](super::argument::Argument), which says what C passes and how it is converted. The
/// action is the method of `Context` that takes the converted arguments, or `{ |gl| expression }`.
///
/// Rows under `listed` are the calls that display lists hold, where even an unknown enumerant is
/// an error only when the list runs. Rows under `immediate` always act at once. Rows under
/// `per_vertex` are `listed` ones whose common case is compiled apart, so that it calls nothing.
/// More words of a heading are [`Traits`], as in `listed draws`.
macro_rules! entry_points {
    ($($kind:ident $($trait:ident)* { $($rows:tt)* })*) => {
        $(entry_points!(@rows $kind ($crate::gl::table::Traits::PLAIN $(.$trait())*) $($rows)*);)*

        pub(super) const SECTIONS: &[$crate::gl::table::Section] = &[$($crate::gl::table::Section {
            traits: $crate::gl::table::Traits::PLAIN $(.$trait())*,
            entries: entry_points!(@entries $($rows)*),
        }),*];
    };
    (@entries $($name:ident $($suffix:ident)* ($($parameters:tt)*) $(-> $result:ty)? => $action:tt;)*) => {
        &[$($crate::gl::table::Entry {
            name: stringify!($name),
            suffixes: &[$(stringify!($suffix)),*],
            address: $name as *const std::ffi::c_void,
        }),*]
    };
    (@rows $kind:ident $traits:tt $($name:ident $($suffix:ident)* ($($parameters:tt)*) $(-> $result:ty)? => $action:tt;)*) => {
        $(entry_points!(@row $kind $traits $name [$($suffix)*] ($($parameters)*) ($($result)?) $action);)*
    };
    (@row $kind:ident $traits:tt $name:ident [$($suffix:ident)*] $parameters:tt $result:tt $action:tt) => {
        entry_points!(@function $kind $traits $name $parameters $result $action);
        entry_points!(@export $name (stringify!($name)) $parameters $result);
        $(entry_points!(@export $name (concat!(stringify!($name), stringify!($suffix))) $parameters $result);)*
    };
    (@function per_vertex $traits:tt $name:ident ($($argument:ident: $type:ty),*) () $action:tt) => {
        #[allow(non_snake_case, unused_unsafe)]
        unsafe extern "system" fn $name($($argument: <$type as Argument>::C),*) {
            const _: () = assert!($traits.event.is_none(), "the short cut tells the window system nothing");
            #[inline(never)]
            unsafe extern "system" fn general($($argument: <$type as Argument>::C),*) {
                $crate::current::with(entry_points!(@closure listed $traits $name ($($argument: $type),*) $action))
            }
            let call = entry_points!(@closure listed $traits $name ($($argument: $type),*) $action);
            if $(<$type as Argument>::is_refused(&$argument) ||)* $crate::current::with_favoured(call).is_none() {
                // SAFETY: the same contract.
                unsafe { general($($argument),*) }
            }
        }
    };
    // Not exported: the address of an exported symbol may be that of libGL's stub, which would call back here.
    (@function $kind:ident $traits:tt $name:ident ($($argument:ident: $type:ty),*) ($($result:ty)?) $action:tt) => {
        #[allow(non_snake_case, unused_unsafe, clippy::unused_unit)]
        unsafe extern "system" fn $name($($argument: <$type as Argument>::C),*) $(-> $result)? {
            let call = entry_points!(@closure $kind $traits $name ($($argument: $type),*) $action);
            $crate::gl::argument::IntoC::into_c($crate::current::with_event(const { $traits.event }, call))
        }
    };
    (@closure $kind:ident $traits:tt $name:ident ($($argument:ident: $type:ty),*) $action:tt) => {
        |gl: &mut gouraud::Context| {
            if const { $traits.version } > gl.version() {
                return Err($crate::version::refuse_call(stringify!($name)));
            }
            $(
                // SAFETY: GL's callers pass pointers to as many values as the call reads.
                let converted = unsafe { <$type as Argument>::convert($argument, stringify!($name), stringify!($argument)) };
                let check = |converted| <$type as Argument>::check(converted, gl, stringify!($name), stringify!($argument));
                let $argument = match converted.and_then(check) {
                    Ok(converted) => converted,
                    Err(error) => return entry_points!(@refuse $kind gl error),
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
