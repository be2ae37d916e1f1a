//! Contexts that live inside a host's renderer.

use crate::device::HostRenderer;
use crate::program::LightingBlock;
use crate::state::Rect;
use crate::sync::{lock, own};
use crate::{Config, Context, PassFormat, PassRect, Result, ShareGroup, View};
use std::sync::Arc;

impl Context {
    /// A context that draws into a host's render pass of this format and size.
    ///
    /// Each frame: make GL calls, call [`prepare`](Self::prepare), then [`render`](Self::render)
    /// inside the pass. The host submits. Calls that read the pass's pixels fail with
    /// [`ErrorKind::BorrowedPass`](crate::ErrorKind::BorrowedPass). All of GL works on framebuffer objects, whose
    /// drawing the context submits itself, before the host's pass.
    pub fn embedded(shared: &ShareGroup, format: PassFormat, width: u32, height: u32) -> Result<Self> {
        const CALL: &str = "Context::embedded";
        let Some(gpu) = &shared.0.gpu else {
            bail!(InvalidOperation, CALL, "the share group has no Gpu; use ShareGroup::new")
        };
        let mut host = HostRenderer::new(CALL, gpu, format)?;
        host.set_area(CALL, gpu, PassRect::new(0, 0, width, height))?;
        let mut gl = Self::unchecked(shared.clone(), host.target.config);
        gl.set_window(host.target);
        own(&mut gl.submitter).host = Some(host);
        Ok(gl)
    }

    /// Makes this rectangle of the host's pass, counted from its top left, GL's window. It must lie
    /// within the pass. Call it after a resize, before drawing. As in GL, the viewport stays as it is.
    pub fn set_pass_area(&mut self, x: u32, y: u32, width: u32, height: u32) -> Result {
        const CALL: &str = "set_pass_area";
        self.outside_begin_end(CALL)?;
        self.submit()?;
        self.host(CALL)?;
        let (gpu, host) = (self.gpu(CALL)?.clone(), self.host(CALL)?);
        let reach = x.saturating_add(width).max(y.saturating_add(height));
        let largest = gpu.largest_side();
        ensure!(
            reach <= largest,
            InvalidValue,
            CALL,
            "the area reaches to {reach}; accepted: up to {largest} each way"
        );
        host.set_area(CALL, &gpu, PassRect::new(x as i32, y as i32, width, height))?;
        let target = host.target;
        self.set_window(target);
        Ok(())
    }

    /// Uploads what has been drawn since the last `prepare`, for [`render`](Self::render) to show.
    pub fn prepare(&mut self) -> Result {
        let (view, uploaded) = self.take_view("prepare")?;
        self.host("prepare")?.prepared = view;
        uploaded
    }

    /// Draws what was last prepared. It can be called again for further passes.
    ///
    /// Afterwards the pass's viewport and scissor cover the [pass area](Self::set_pass_area), and its
    /// pipeline, bind groups, vertex buffers and index buffer must be set anew. To keep within a scissor of
    /// your own, use a [`View`].
    pub fn render(&self, pass: &mut wgpu::RenderPass<'_>) -> Result {
        let Some(host) = &lock(&self.submitter).host else { return not_embedded("render") };
        host.prepared.render_whole(pass);
        Ok(())
    }

    /// Starts a [`View`]: `area` of a pass of this format becomes GL's window, and the viewport is set to all of it. All
    /// other state stays. What has been drawn to the pass and not yet taken is dropped.
    ///
    /// # Errors
    ///
    /// `InvalidOperation` unless the context is [embedded](Self::embedded), and `InvalidValue` for a format that cannot
    /// be drawn to or a size beyond the largest viewport.
    pub fn begin_view(&mut self, format: PassFormat, area: PassRect) -> Result {
        const CALL: &str = "begin_view";
        self.outside_begin_end(CALL)?;
        self.host(CALL)?;
        let mut next = HostRenderer::new(CALL, self.gpu(CALL)?, format)?;
        next.set_area(CALL, self.gpu(CALL)?, area)?;
        self.submit()?;
        self.set_window(next.target);
        self.state.viewport.rect = Rect::of_size(next.target.size);
        let host = self.host(CALL)?;
        next.prepared = std::mem::take(&mut host.prepared);
        *host = next;
        Ok(())
    }

    /// Uploads what has been drawn to the pass since [`begin_view`](Self::begin_view), and hands it over.
    pub fn end_view(&mut self) -> Result<View> {
        self.take_view("end_view").and_then(|(view, uploaded)| uploaded.map(|()| view))
    }

    /// With it comes the outcome of its last upload.
    fn take_view(&mut self, call: &'static str) -> Result<(View, Result)> {
        self.outside_begin_end(call)?;
        self.host(call)?;
        let uploaded = self.submit();
        Ok((self.host(call)?.take_view(), uploaded))
    }

    fn host(&mut self, call: &'static str) -> Result<&mut HostRenderer> {
        own(&mut self.submitter).host.as_mut().map_or_else(|| not_embedded(call), Ok)
    }

    /// A context with no device, which keeps state and drops what it draws.
    ///
    /// It gives a shader of your own GL's lighting. Put [`LIGHTING_WGSL`](crate::LIGHTING_WGSL) in
    /// front of the shader, and call `gl_light_vertex` with [`lighting_block`](Self::lighting_block),
    /// [`lighting_flags`](Self::lighting_flags) and your modelview matrix.
    pub fn state_only() -> Self {
        Self::unchecked(ShareGroup(Arc::default()), Config::default())
    }

    /// The current lights and materials.
    pub fn lighting_block(&self) -> LightingBlock {
        LightingBlock::new(&self.state)
    }

    /// The enabled lights, the light model, colour material and the treatment of normals, as `flags`
    /// of `gl_light_vertex`. Pass it as a constant, an attribute or in a storage buffer, not as a uniform.
    pub fn lighting_flags(&self) -> u32 {
        self.state.lighting_flags(self.config.index_bits > 0)
    }
}

fn not_embedded<T>(call: &'static str) -> Result<T> {
    bail!(InvalidOperation, call, "the context has no host pass; make it with Context::embedded, or use flush")
}
