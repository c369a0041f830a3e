//! A write changes a file's text, and nothing else about it.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::os::unix::process::CommandExt;
use std::process::Command;

use rustix::fs::{XattrFlags, getxattr, setxattr};

use crate::{BINARY, Project, Run, run};

const UNTIDY: &str = "S   →   a\n";
const TIDY: &str = "S → a\n";
const NOBODY: u32 = 65534;

fn set_mode(project: &Project, name: &str, mode: u32) {
    fs::set_permissions(project.path(name), Permissions::from_mode(mode)).unwrap();
}

fn is_root(project: &Project) -> bool {
    fs::metadata(project.path("")).unwrap().uid() == 0
}

/// Root may write anything, so it runs a copy of the binary as another user.
fn format_without_privilege(project: &Project) -> Run {
    let elsewhere = Project::new();
    let mut command = Command::new(BINARY);
    if is_root(project) {
        // A file that this process writes may be held open by a child of another test, and cannot be run then.
        assert!(Command::new("install").arg(BINARY).arg(elsewhere.path("bnf-lsp")).status().unwrap().success());
        set_mode(&elsewhere, "", 0o755);
        command = Command::new(elsewhere.path("bnf-lsp"));
        command.uid(NOBODY).gid(NOBODY);
    }
    run(command.args(["fmt", "g.bnf"]).current_dir(project.path("")), b"")
}

#[test]
fn hard_links_stay_one_file_as_it_shrinks_and_grows() {
    let project = Project::with("E   →   E + n | n\n");
    fs::hard_link(project.path("g.bnf"), project.path("other.bnf")).unwrap();
    project.run("fmt g.bnf");
    assert_eq!(project.read("other.bnf"), "E → E + n | n\n".as_bytes());
    project.run("fix g.bnf --left-recursion --write");
    assert_eq!(project.read("other.bnf"), "E → n E'\nE' → + n E' | ε\n".as_bytes());
    assert_eq!(fs::read_dir(project.path("")).unwrap().count(), 2);
}

#[test]
fn an_acl_and_extended_attributes_stay() {
    // The kernel's form of `user::rw-, user:nobody:rw-, group::r--, mask::rw-, other::---`, after a version number.
    let entries: [(u16, u16, u32); 5] = [(1, 6, !0), (2, 6, NOBODY), (4, 4, !0), (16, 6, !0), (32, 0, !0)];
    let entries =
        entries.map(|(tag, rights, id)| [&tag.to_le_bytes()[..], &rights.to_le_bytes(), &id.to_le_bytes()].concat());
    let acl = [vec![2, 0, 0, 0], entries.concat()].concat();
    for (name, value) in [("system.posix_acl_access", &acl[..]), ("user.origin", b"a course")] {
        let project = Project::with(UNTIDY);
        if let Err(error) = setxattr(project.path("g.bnf"), name, value, XattrFlags::empty()) {
            assert_eq!(error, rustix::io::Errno::NOTSUP);
            eprintln!("SKIPPED: this file system has no {name}");
            continue;
        }
        assert_eq!((project.run("fmt g.bnf").status, project.read("g.bnf")), (0, TIDY.into()));
        let mut kept = [0; 64];
        let length = getxattr(project.path("g.bnf"), name, &mut kept[..]).unwrap();
        assert_eq!(&kept[..length], value);
    }
}

#[test]
fn the_right_to_write_the_file_counts_and_not_that_to_write_its_folder() {
    let project = Project::with(UNTIDY);
    let owner = || fs::metadata(project.path("g.bnf")).unwrap().uid();
    let first_owner = owner();
    set_mode(&project, "", 0o777);
    // Someone may write it, but neither its owner nor a stranger.
    set_mode(&project, "g.bnf", 0o464);
    let refused = format_without_privilege(&project);
    assert_eq!((refused.status, &refused.err[..]), (2, "error: cannot write g.bnf: Permission denied\n"));
    assert_eq!(project.read("g.bnf"), UNTIDY.as_bytes());
    for folder_mode in [0o777, 0o555] {
        set_mode(&project, "g.bnf", 0o666);
        project.write("g.bnf", UNTIDY);
        set_mode(&project, "", folder_mode);
        let status = format_without_privilege(&project).status;
        set_mode(&project, "", 0o777);
        assert_eq!((status, project.read("g.bnf"), owner()), (0, TIDY.into(), first_owner));
    }
}

#[test]
fn a_write_that_runs_out_of_room_leaves_the_file() {
    let rules: String = (0..40).map(|n| format!("<r{n}>::=\"a\"|<r{}>\n", n + 1)).collect();
    let project = Project::with(&rules);
    fs::hard_link(project.path("g.bnf"), project.path("other.bnf")).unwrap();
    let mut command = Command::new("sh");
    command.args(["-c", "trap '' XFSZ; ulimit -f 1; exec \"$0\" fmt g.bnf", BINARY]);
    let failed = run(command.current_dir(project.path("")), b"");
    assert_eq!((failed.status, &failed.err[..]), (2, "error: cannot write g.bnf: File too large\n"));
    assert_eq!((project.read("g.bnf"), fs::read_dir(project.path("")).unwrap().count()), (rules.into(), 2));
}
