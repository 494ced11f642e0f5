//! Settings of the whole process, which the command may make and a library may not.

use crate::OpenOptions;

/// Has large models mapped into memory, where that can be survived.
#[cfg(target_os = "linux")]
pub(super) fn prepare(reading: OpenOptions) -> OpenOptions {
    /// What reading a mapped file does once another program has cut the file short.
    extern "C" fn on_bus_error(_: libc::c_int) {
        const MESSAGE: &str =
            "error: a model's file shrank or went away while it was being checked\n";
        // SAFETY: both calls are allowed in a signal handler, and `MESSAGE` is valid for its length.
        unsafe {
            libc::write(libc::STDERR_FILENO, MESSAGE.as_ptr().cast(), MESSAGE.len());
            libc::_exit(2);
        }
    }
    // glibc otherwise asks the kernel for each few pages of a thread's heap. Untouched ones cost nothing.
    #[cfg(target_env = "gnu")]
    // SAFETY: it only sets a parameter of the allocator.
    unsafe {
        libc::mallopt(libc::M_TOP_PAD, 16 << 20);
    }
    let handler: extern "C" fn(libc::c_int) = on_bus_error;
    // SAFETY: the handler never returns, and touches none of the program's state.
    if unsafe { libc::signal(libc::SIGBUS, handler as libc::sighandler_t) } == libc::SIG_ERR {
        return reading;
    }
    // SAFETY: no reader can keep another program from writing to a file. The handler ends the process
    // if it shrinks, and any other change makes the run inconclusive, so no result of it is trusted.
    unsafe { reading.mapping_large_files() }
}

#[cfg(not(target_os = "linux"))]
pub(super) fn prepare(reading: OpenOptions) -> OpenOptions {
    reading
}
