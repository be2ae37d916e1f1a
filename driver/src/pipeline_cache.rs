//! Keeps the device's compiled pipelines on disk, so that a program's later runs need not wait for them.
//!
//! Each program has a file for each adapter: [`MAGIC`], a CRC-32 of the rest, and wgpu's data. wgpu itself ignores data
//! from another device, driver or version.

use std::io;
use std::path::PathBuf;
use std::sync::{Mutex, OnceLock};
use std::time::{Duration, Instant};

use gouraud::{Gpu, wgpu};

use crate::process::PerProcess;

const MAGIC: &[u8] = b"Gouraud pipelines 1\n";
/// A larger file is not read, and so starts afresh.
const MOST_BYTES: u64 = 64 << 20;
/// Programs are often killed, so it is also saved while they run: first after this long, then ever less often.
const FIRST_PAUSE: Duration = Duration::from_secs(2);

struct Kept {
    cache: wgpu::PipelineCache,
    file: PathBuf,
    opened: Instant,
    /// The checksum of what is on disk, and how long after opening to look again.
    saved: Mutex<(Option<u32>, Duration)>,
}

static KEPT: PerProcess<OnceLock<Kept>> = PerProcess::new();

/// Does nothing if the device has no such cache.
pub(crate) fn open(gpu: &Gpu) {
    let Some(file) = file_for(gpu) else { return };
    let bytes = file.metadata().is_ok_and(|it| it.len() <= MOST_BYTES).then(|| std::fs::read(&file).ok()).flatten();
    let data = bytes.as_deref().and_then(intact_data);
    let descriptor = wgpu::PipelineCacheDescriptor { label: Some("gouraud"), data, fallback: true };
    // SAFETY: the checksum shows that this is what `get_data` gave in an earlier run, and the file is the user's own.
    let cache = unsafe { gpu.device().create_pipeline_cache(&descriptor) };
    gpu.use_pipeline_cache(&cache);
    let saved = Mutex::new((data.map(crc32fast::hash), FIRST_PAUSE));
    KEPT.get_or_init(|| Kept { cache, file, opened: Instant::now(), saved });
}

fn file_for(gpu: &Gpu) -> Option<PathBuf> {
    let has_cache = gpu.device().features().contains(wgpu::Features::PIPELINE_CACHE);
    let adapter = wgpu::util::pipeline_cache_key(&gpu.adapter_info()).filter(|_| has_cache)?;
    let variable = |name| std::env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
    let own = if cfg!(windows) { "LOCALAPPDATA" } else { "XDG_CACHE_HOME" };
    let folder = variable(own).or_else(|| Some(variable("HOME")?.join(".cache")))?;
    let program = std::env::current_exe().ok()?;
    Some(folder.join("gouraud-pipelines").join(format!("{}-{}-{adapter}", program.file_name()?.display(), usize::BITS)))
}

fn intact_data(file: &[u8]) -> Option<&[u8]> {
    let (checksum, data) = file.strip_prefix(MAGIC)?.split_first_chunk()?;
    (u32::from_le_bytes(*checksum) == crc32fast::hash(data)).then_some(data)
}

pub(crate) fn save_now_and_then() {
    KEPT.get().inspect(|kept| kept.save(false));
}

pub(crate) fn save() {
    KEPT.get().inspect(|kept| kept.save(true));
}

impl Kept {
    fn save(&self, is_due: bool) {
        let (Ok(mut saved), age) = (self.saved.try_lock(), self.opened.elapsed()) else { return };
        if !is_due && age < saved.1 {
            return;
        }
        saved.1 = age.max(FIRST_PAUSE) * 2;
        let Some(data) = self.cache.get_data() else { return };
        let checksum = crc32fast::hash(&data);
        if saved.0.replace(checksum) != Some(checksum)
            && let Err(error) = self.write(&[MAGIC, &checksum.to_le_bytes(), &data].concat())
        {
            log::info!("cannot keep pipelines in {}: {error}", self.file.display());
        }
    }

    /// By renaming, since other runs may be reading or writing it.
    fn write(&self, bytes: &[u8]) -> io::Result<()> {
        let folder = self.file.parent().ok_or(io::ErrorKind::NotFound)?;
        let draft = folder.join(format!("draft-{}", std::process::id()));
        std::fs::create_dir_all(folder)?;
        let written = std::fs::write(&draft, bytes).and_then(|()| std::fs::rename(&draft, &self.file));
        written.inspect_err(|_| _ = std::fs::remove_file(&draft))
    }
}
