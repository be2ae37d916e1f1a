//! Occlusion queries.

use crate::draw::SampleCounter;
use crate::gl::context::names::Names;
use crate::sync::own;
use crate::{Context, QueryObjectParam, QueryParam, QueryTarget, Result};
use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::Ordering;

const GET: &str = "glGetQueryObject";
/// A program that never asks for its results is made to wait for half of them at this many.
const MOST_UNFINISHED: usize = 1 << 16;

#[derive(Clone)]
pub(crate) struct Query {
    /// Its place among all the queries that the context has begun.
    serial: u64,
    counter: Arc<SampleCounter>,
}

impl Query {
    fn is_pending(&self) -> bool {
        self.counter.outstanding.load(Ordering::Acquire) > 0
    }

    fn count(&self) -> u32 {
        self.counter.samples.load(Ordering::Relaxed).try_into().unwrap_or(u32::MAX)
    }
}

/// Query objects are never shared between contexts.
#[derive(Default)]
pub(crate) struct QueryObjects {
    pub objects: Names<Query>,
    begun: u64,
    /// Those not yet known to have their results, from the oldest.
    unfinished: VecDeque<Query>,
    /// The name of the running query, or 0.
    active: u32,
}

impl QueryObjects {
    pub fn is_running(&self) -> bool {
        self.active != 0
    }
}

impl Context {
    /// Fills `ids` with unused names.
    #[doc(alias = "glGenQueries")]
    pub fn gen_queries(&mut self, ids: &mut [u32]) -> Result {
        self.outside_begin_end("glGenQueries")?;
        self.queries.objects.generate("glGenQueries", ids)
    }

    /// Deletes query objects. One that is running ends.
    #[doc(alias = "glDeleteQueries")]
    pub fn delete_queries(&mut self, ids: &[u32]) -> Result {
        self.outside_begin_end("glDeleteQueries")?;
        ids.iter().for_each(|&id| _ = self.queries.objects.remove(id));
        if ids.contains(&self.queries.active) {
            self.count_into(0);
        }
        Ok(())
    }

    /// Whether a query object of this name exists. It does from its first [`begin_query`](Self::begin_query) on.
    #[doc(alias = "glIsQuery")]
    pub fn is_query(&self, id: u32) -> Result<bool> {
        self.outside_begin_end("glIsQuery")?;
        Ok(self.queries.objects.get(id).is_some())
    }

    /// Starts to count, from 0, the samples that pass the depth test.
    ///
    /// Where the device cannot count exactly, as on Metal and DX12, a sample that one draw covers twice counts once.
    #[doc(alias = "glBeginQuery")]
    pub fn begin_query(&mut self, _target: QueryTarget, id: u32) -> Result {
        const CALL: &str = "glBeginQuery";
        self.command(CALL, move |gl| {
            ensure!(id != 0, InvalidOperation, CALL, "id is 0; accepted: any other name");
            let active = gl.queries.active;
            ensure!(active == 0, InvalidOperation, CALL, "query {active} is running; call glEndQuery first");
            ensure!(
                !gl.is_embedded() || gl.bound_framebuffers[0].is_some(),
                BorrowedPass,
                CALL,
                "a borrowed pass has no query set of ours; use the host's occlusion queries, or draw to a framebuffer object"
            );
            if gl.queries.unfinished.len() >= MOST_UNFINISHED {
                gl.collect_through(CALL, gl.queries.begun - MOST_UNFINISHED as u64 / 2, true)?;
            }
            // A new counter, since results of the last run may still be on their way to the old one.
            let query = Query { serial: gl.queries.begun, counter: Arc::default() };
            gl.queries.objects.insert(CALL, id, query.clone())?;
            gl.queries.begun += 1;
            gl.queries.unfinished.push_back(query);
            gl.count_into(id);
            Ok(())
        })
    }

    /// Ends the running query.
    #[doc(alias = "glEndQuery")]
    pub fn end_query(&mut self, _target: QueryTarget) -> Result {
        self.command("glEndQuery", |gl| {
            ensure!(gl.queries.active != 0, InvalidOperation, "glEndQuery", "there was no glBeginQuery");
            gl.count_into(0);
            Ok(())
        })
    }

    /// The name of the running query, or the bits of a count.
    #[doc(alias = "glGetQueryiv")]
    pub fn get_queryiv(&self, _target: QueryTarget, pname: QueryParam) -> Result<i32> {
        self.outside_begin_end("glGetQueryiv")?;
        Ok(match pname {
            QueryParam::CurrentQuery => self.queries.active as i32,
            QueryParam::CounterBits => u32::BITS as i32,
        })
    }

    /// [`get_query_objectuiv`](Self::get_query_objectuiv), clamped to the largest `i32`.
    #[doc(alias = "glGetQueryObjectiv")]
    pub fn get_query_objectiv(&mut self, id: u32, pname: QueryObjectParam) -> Result<i32> {
        Ok(self.get_query_objectuiv(id, pname)?.try_into().unwrap_or(i32::MAX))
    }

    /// Waits for a query's count, or says at once whether it has arrived (1) or not (0).
    #[doc(alias = "glGetQueryObjectuiv")]
    pub fn get_query_objectuiv(&mut self, id: u32, pname: QueryObjectParam) -> Result<u32> {
        let query = self.ended_query(id)?;
        let available = self.collect_through(GET, query.serial, pname == QueryObjectParam::Result)?;
        Ok(match pname {
            QueryObjectParam::ResultAvailable => available.into(),
            QueryObjectParam::Result => query.count(),
        })
    }

    /// A query's count, without blocking. The context is free while it is awaited.
    pub fn query_result_async(&mut self, id: u32) -> impl Future<Output = Result<u32>> + use<> {
        let query =
            self.ended_query(id).and_then(|query| self.collect_through(GET, query.serial, false).map(|_| query));
        let gpu = self.shared.0.gpu.clone();
        async move {
            let query = query?;
            while let Some(gpu) = gpu.as_ref().filter(|_| query.is_pending()) {
                gpu.finished(GET).await?;
            }
            Ok(query.count())
        }
    }

    fn ended_query(&self, id: u32) -> Result<Query> {
        self.outside_begin_end(GET)?;
        let Some(query) = self.queries.objects.get(id).cloned() else {
            bail!(InvalidOperation, GET, "id is {id}; accepted: a name that glBeginQuery has been given");
        };
        ensure!(id != self.queries.active, InvalidOperation, GET, "query {id} is running; call glEndQuery first");
        Ok(query)
    }

    /// Whether the results of this query and of all before it have arrived, as GL has them arrive in order.
    fn collect_through(&mut self, call: &'static str, serial: u64, wait: bool) -> Result<bool> {
        let is_due = |query: &Query| query.serial <= serial;
        if !self.queries.unfinished.front().is_some_and(is_due) {
            return Ok(true);
        }
        if own(&mut self.recorder).recording().setups.iter().any(|setup| setup.counter.is_some()) {
            self.submit()?;
        }
        while let Some(oldest) = self.queries.unfinished.front().filter(|oldest| is_due(oldest)) {
            let is_pending = || oldest.is_pending();
            match &self.shared.0.gpu {
                // Once is not enough if another thread's poll has taken the results and is still adding them up.
                Some(gpu) if is_pending() && wait => gpu.wait(call, None)?,
                Some(gpu) if is_pending() => {
                    gpu.poll();
                    if is_pending() {
                        return gpu.check(call).map(|()| false);
                    }
                }
                _ => _ = self.queries.unfinished.pop_front(),
            }
        }
        Ok(true)
    }

    fn count_into(&mut self, id: u32) {
        self.queries.active = id;
        own(&mut self.recorder).count_into(self.queries.objects.get(id).map(|query| query.counter.clone()));
    }
}
