//! `glGet`, `glGetPointerv` and `glGetString`.

use super::GetParam;
use super::value::Values;
use crate::{Capability, ClientArray, Context, GlEnum, GlVersion, HintTarget, PointerParam, Result, StringName};

/// Anything that [`Context::get_integerv`] and its like can read. Each variant's enum converts to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum StateName {
    /// A value or a limit.
    Param(GetParam),
    /// Whether a capability is on.
    Capability(Capability),
    /// Whether an array is enabled.
    ClientArray(ClientArray),
    /// A hint's mode.
    Hint(HintTarget),
}

macro_rules! state_names {
    ($($variant:ident($type:ty)),*) => {
        $(impl From<$type> for StateName {
            fn from(name: $type) -> Self {
                Self::$variant(name)
            }
        })*

        impl StateName {
            /// The state with this GL value, or the `InvalidEnum` error of `call`.
            pub fn parse(call: &'static str, value: u32) -> Result<Self> {
                $(if let Some(name) = <$type>::from_gl(value) {
                    return Ok(Self::$variant(name));
                })*
                bail!(InvalidEnum, call, "pname is {value:#06x}; accepted: the state and limits of the context's version and extensions")
            }
        }
    };
}
state_names!(Param(GetParam), Capability(Capability), ClientArray(ClientArray), Hint(HintTarget));

impl StateName {
    /// How many values it has.
    pub fn count(self) -> usize {
        if let Self::Param(param) = self { param.count() } else { 1 }
    }
}

impl Context {
    /// Reads state as booleans. Only 0 is false.
    #[doc(alias = "glGetBooleanv")]
    pub fn get_booleanv(&self, pname: impl Into<StateName>, params: &mut [bool]) -> Result {
        self.get("glGetBooleanv", pname.into(), params, |_, number| number != 0.0)
    }

    /// Reads state as integers, rounded to the nearest. In colours, normals and depths, 1 becomes the largest.
    ///
    /// ```
    /// use gouraud::{Context, GetParam};
    ///
    /// let mut lights = [0];
    /// Context::state_only().get_integerv(GetParam::MaxLights, &mut lights)?;
    /// assert_eq!(lights, [8]);
    /// # Ok::<(), gouraud::Error>(())
    /// ```
    #[doc(alias = "glGetIntegerv")]
    pub fn get_integerv(&self, pname: impl Into<StateName>, params: &mut [i32]) -> Result {
        self.get("glGetIntegerv", pname.into(), params, Values::integer)
    }

    /// [`get_integerv`](Self::get_integerv) with 64 bits, as `ARB_sync` has it.
    #[doc(alias = "glGetInteger64v")]
    pub fn get_integer64v(&self, pname: impl Into<StateName>, params: &mut [i64]) -> Result {
        self.require_2_1("glGetInteger64v")?;
        self.get("glGetInteger64v", pname.into(), params, Values::wide_integer)
    }

    /// Reads state as floats.
    #[doc(alias = "glGetFloatv")]
    pub fn get_floatv(&self, pname: impl Into<StateName>, params: &mut [f32]) -> Result {
        self.get("glGetFloatv", pname.into(), params, |_, number| number as f32)
    }

    /// Reads state as doubles.
    #[doc(alias = "glGetDoublev")]
    pub fn get_doublev(&self, pname: impl Into<StateName>, params: &mut [f64]) -> Result {
        self.get("glGetDoublev", pname.into(), params, |_, number| number)
    }

    fn get<T>(&self, call: &'static str, pname: StateName, params: &mut [T], convert: fn(&Values, f64) -> T) -> Result {
        self.outside_begin_end(call)?;
        let (state, version) = (&self.state, self.version());
        let values = match pname {
            StateName::Param(param) if param.is_of_coord_set() => {
                state.texturing.active_coord_set(call).map(|_| param.read(self))?
            }
            StateName::Param(param) => version.accept(call, "pname", param)?.read(self),
            StateName::Capability(capability) => {
                Values::of(state.is_enabled(state.check_capability(call, capability)?))
            }
            StateName::ClientArray(array) => Values::of(state.arrays.get(array).enabled),
            StateName::Hint(target) => Values::of(state.hints[version.accept(call, "pname", target)? as usize]),
        };
        let (room, count) = (params.len(), values.numbers().len());
        ensure!(room >= count, InvalidValue, call, "params has room for {room} values; {pname:?} has {count}");
        params.iter_mut().zip(values.numbers()).for_each(|(param, &number)| *param = convert(&values, number));
        Ok(())
    }

    /// The address of an array or a buffer, or an array's offset in its buffer object.
    #[doc(alias = "glGetPointerv")]
    pub fn get_pointerv(&self, pname: PointerParam) -> Result<usize> {
        self.outside_begin_end("glGetPointerv")?;
        Ok(match pname {
            PointerParam::FeedbackBuffer => self.capture.feedback.records.address,
            PointerParam::SelectionBuffer => self.capture.selection.records.address,
            PointerParam::DebugCallbackFunction => self.debug.addresses()[0],
            PointerParam::DebugCallbackUserParam => self.debug.addresses()[1],
            array => self.state.arrays.get(ClientArray::ALL[array as usize]).data.address(),
        })
    }

    /// Describes the implementation.
    #[doc(alias = "glGetString")]
    pub fn get_string(&self, name: StringName) -> Result<&str> {
        self.outside_begin_end("glGetString")?;
        Ok(match self.version().accept("glGetString", "name", name)? {
            StringName::Vendor => "Gouraud",
            StringName::Renderer => self.shared.0.gpu.as_ref().map_or("Gouraud with no device", |gpu| gpu.renderer()),
            StringName::Version => match self.version() {
                GlVersion::V1_5 => concat!("1.5 Gouraud ", env!("CARGO_PKG_VERSION")),
                GlVersion::V2_1 => concat!("2.1 Gouraud ", env!("CARGO_PKG_VERSION")),
            },
            StringName::Extensions => &self.extensions,
            StringName::ShadingLanguageVersion => "1.20",
        })
    }
}
