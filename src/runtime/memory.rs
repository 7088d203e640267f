//! The memory that Linux grants this process, in bytes. Other systems report no cap.

use std::path::{Component, Path};

/// The first number after `label` at the start of a line.
fn read(path: impl AsRef<Path>, label: &str) -> Option<f64> {
    let text = std::fs::read_to_string(path).ok()?;
    let rest = text.lines().find_map(|line| line.strip_prefix(label))?;
    rest.split_whitespace().next()?.parse().ok()
}

fn least(caps: impl IntoIterator<Item = Option<f64>>) -> Option<f64> {
    caps.into_iter().flatten().reduce(f64::min)
}

/// What `ulimit -v` and `ulimit -d` leave. They count memory that is reserved and never touched.
pub(super) fn address_space() -> Option<f64> {
    let left = |cap: &str, used: &str| {
        Some(read("/proc/self/limits", cap)? - 1024.0 * read("/proc/self/status", used)?)
    };
    least([left("Max address space", "VmSize:"), left("Max data size", "VmData:")])
}

/// The least of all the caps.
pub(super) fn available() -> Option<f64> {
    let groups = std::fs::read_to_string("/proc/self/cgroup").unwrap_or_else(|_| "0::/".into());
    least([
        address_space(),
        cgroup_cap(Path::new("/sys/fs/cgroup"), &groups),
        read("/proc/meminfo", "MemTotal:").map(|kilobytes| kilobytes * 1024.0),
    ])
}

/// The least cap of the groups, in the lines of cgroups(7), and of the groups above them.
///
/// A container may see its own group at the root, under a path that exists only outside it.
fn cgroup_cap(root: &Path, groups: &str) -> Option<f64> {
    least(groups.lines().map(|line| {
        let (controllers, path) = line.split_once(':')?.1.split_once(':')?;
        let (mount, file) = match controllers {
            "" => (root.to_path_buf(), "memory.max"),
            _ if controllers.split(',').any(|name| name == "memory") => {
                (root.join(controllers), "memory.limit_in_bytes")
            }
            _ => return None,
        };
        let path = Path::new(path.trim_start_matches('/'));
        let visible =
            path.ancestors().filter(|p| p.components().all(|c| c != Component::ParentDir));
        least(visible.map(|group| read(mount.join(group).join(file), "")))
    }))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_least_cap_on_the_way_to_the_root_holds() {
        let root = tempfile::tempdir().unwrap();
        for (file, cap) in [
            ("memory.max", "9000"),
            ("jobs/memory.max", "5000"),
            ("jobs/7/memory.max", "max"),
            ("memory/memory.limit_in_bytes", "8000"),
            ("memory/batch/memory.limit_in_bytes", "3000"),
            ("memory/batch/7/memory.limit_in_bytes", "9223372036854771712"),
        ] {
            let path = root.path().join(file);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, format!("{cap}\n")).unwrap();
        }
        let cap = |groups| cgroup_cap(root.path(), groups);
        assert_eq!(cap("0::/jobs/7\n"), Some(5000.0));
        assert_eq!(cap("0::/\n"), Some(9000.0));
        assert_eq!(cap("0::/../jobs\n"), Some(9000.0));
        assert_eq!(cap("5:cpu,cpuacct:/jobs\n4:memory:/batch/7\n"), Some(3000.0));
        assert_eq!(cap("4:memory:/docker/unseen\n"), Some(8000.0));
        assert_eq!(cap("5:cpu:/jobs\n"), None);
    }
}
