//! Deletes the drafts of outputs when the process is told to end.

/// Call it before any other thread is started: they all leave these signals to the one that waits.
#[cfg(unix)]
pub(super) fn leave_no_drafts() {
    use std::ptr::{null, null_mut};

    // SAFETY: each call is given valid pointers to locals, or null where that is allowed. All zeros
    // are a valid set and a valid action, and no handler is installed.
    unsafe {
        // A file past the size limit is then an error like a full disk, and not the end of the process.
        libc::signal(libc::SIGXFSZ, libc::SIG_IGN);
        let mut signals: libc::sigset_t = std::mem::zeroed();
        libc::sigemptyset(&mut signals);
        for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGHUP, libc::SIGQUIT] {
            // One that is ignored, as under `nohup`, stays so.
            let mut action: libc::sigaction = std::mem::zeroed();
            if libc::sigaction(signal, null(), &mut action) == 0
                && action.sa_sigaction == libc::SIG_DFL
            {
                libc::sigaddset(&mut signals, signal);
            }
        }
        libc::pthread_sigmask(libc::SIG_BLOCK, &signals, null_mut());
        let waiter =
            std::thread::Builder::new().stack_size(256 << 10).spawn(move || end_on(&signals));
        if waiter.is_err() {
            libc::pthread_sigmask(libc::SIG_UNBLOCK, &signals, null_mut());
        }
    }
}

/// The process ends by the signal itself, which is how a shell knows to stop its script too.
#[cfg(unix)]
fn end_on(signals: &libc::sigset_t) {
    let mut signal = 0;
    // SAFETY: both pointers are valid for the call.
    while unsafe { libc::sigwait(signals, &mut signal) } != 0 {}
    // SAFETY: the set is valid, and the process is meant to end.
    crate::OutputFile::discard_drafts(|| unsafe {
        libc::pthread_sigmask(libc::SIG_UNBLOCK, signals, std::ptr::null_mut());
        libc::raise(signal);
        // The first process of a container is not ended by its own signals.
        libc::_exit(128 + signal);
    });
}

#[cfg(windows)]
pub(super) fn leave_no_drafts() {
    const STATUS_CONTROL_C_EXIT: u32 = 0xC000_013A;
    #[link(name = "kernel32")]
    unsafe extern "system" {
        fn SetConsoleCtrlHandler(handler: extern "system" fn(u32) -> i32, add: i32) -> i32;
    }
    /// The system calls it on a thread of its own.
    extern "system" fn on_event(_: u32) -> i32 {
        crate::OutputFile::discard_drafts(|| {
            std::process::exit(STATUS_CONTROL_C_EXIT.cast_signed())
        });
        0
    }
    // SAFETY: the handler has the signature that the system expects.
    unsafe { SetConsoleCtrlHandler(on_event, 1) };
}

#[cfg(not(any(unix, windows)))]
pub(super) fn leave_no_drafts() {}
