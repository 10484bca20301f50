//! Limits on the address space, which hold for the whole process.

#![allow(unsafe_code, reason = "the limit is a system call")]

/// Sets the soft limit on the address space, and returns the one before.
pub fn limit_memory(bytes: libc::rlim_t) -> libc::rlim_t {
    let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
    // SAFETY: both calls get a valid struct.
    unsafe {
        assert_eq!(libc::getrlimit(libc::RLIMIT_AS, &raw mut limit), 0);
        assert_eq!(libc::setrlimit(libc::RLIMIT_AS, &libc::rlimit { rlim_cur: bytes, ..limit }), 0);
    }
    limit.rlim_cur
}

fn memory_in_use() -> libc::rlim_t {
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let size = status.split("VmSize:").nth(1).unwrap().split_whitespace().next().unwrap();
    size.parse::<libc::rlim_t>().unwrap() << 10
}

/// Allows `bytes` more than are in use, and returns the limit before.
pub fn leave_room(bytes: libc::rlim_t) -> libc::rlim_t {
    limit_memory(memory_in_use() + bytes)
}
