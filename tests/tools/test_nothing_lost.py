"""However a build ends, the database holds the old index or the new one, and the user's tables."""
import itertools
import os
import pathlib
import resource
import shutil
import signal
import subprocess
import tempfile
import unittest

from tests.support import harness
from tests.tools import support

# A shell's background jobs ignore SIGINT. The tool would inherit that, and rightly keep to it.
signal.signal(signal.SIGINT, signal.default_int_handler)


def capped(kind, size):
    return lambda: resource.setrlimit(kind, (size, size))


class Rebuild(harness.TestCase):
    def setUp(self):
        super().setUp()
        self.source = self.write("tall.wkt", support.TALL_BLOCK)
        self.place = self.folder / "place"
        self.place.mkdir()
        self.database = self.place / "map.db"

    def prepare(self, journal_mode):
        """Makes a database with an index and a table of the user's, and returns its contents."""
        support.add_user_table(self.database, journal_mode)
        self.build(database=self.database)
        return support.contents(self.database)

    def rebuild(self, *options, **keywords):
        return harness.ehl("build", self.source, self.database, *options, **keywords)

    def start_rebuild(self, *options):
        process = subprocess.Popen([harness.TOOL, "build", self.source, self.database, *options], text=True,
                                   stderr=subprocess.PIPE, env=harness.tool_environment())
        self.addCleanup(process.communicate)
        self.addCleanup(process.kill)
        return process

    def said_before_waiting(self, process):
        lines = []
        for line in process.stderr:
            if "waiting for another program" in line:
                return "".join(lines)
            lines.append(line)
        self.fail(f"the tool did not wait: {lines}")


class FaultAtEveryStep(Rebuild):
    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        cls.faults = pathlib.Path(scratch.name) / "faults.so"
        harness.run("cc", "-shared", "-fPIC", harness.ROOT / "tests/tools/faults.c", "-o", cls.faults,
                    env=harness.tool_environment())

    def state(self):
        return support.contents(self.database) if self.database.exists() else None

    def sweep(self, fault, command=None, **settings):
        """Strikes the command at each step in turn, starting from what is there now. Yields the run, and
        whether the change took place."""
        command = command or ("build", self.source, self.database)
        start = shutil.copytree(self.place, self.folder / "start", dirs_exist_ok=True)
        before = self.state()
        harness.ehl(*command)
        after = self.state()
        self.assertNotEqual(before, after)
        settings.update(LD_PRELOAD=str(self.faults), **({"FAULT_SIGNAL": str(fault.value)} if fault else {}))
        for step in itertools.count(0, 7 if harness.SANITIZED else 1):
            shutil.rmtree(self.place)
            shutil.copytree(start, self.place)
            done = harness.ehl(*command, status=None, env={"FAULT_STEP": str(step), **settings})
            if "fault" not in done.stdout:
                self.assertEqual((done.returncode, self.state()), (0, after))
                self.assertGreater(step, 5)
                return
            if before and fault == signal.SIGKILL:
                # The tool is first to open the file again, so it must roll back what was left.
                harness.ehl("info", self.database)
            state = self.state()
            self.assertTrue(state in (before, after), f"neither old nor new after step {step}")
            yield done, state == after

    def check_kills(self, command=None):
        outcomes = []
        for done, changed in self.sweep(signal.SIGKILL, command):
            self.assertEqual(done.returncode, -signal.SIGKILL)
            outcomes.append(changed)
            if not self.database.exists():
                self.assertEqual(os.listdir(self.place), [])
        self.assertFalse(outcomes[0])
        self.assertEqual(outcomes, sorted(outcomes))

    def check_failures(self, fault, exit_status, message, **settings):
        """The exit status tells the truth, and nothing is left lying about."""
        failures = 0
        for done, changed in self.sweep(fault, **settings):
            self.assertEqual(done.returncode, 0 if changed else exit_status, done.stderr)
            self.assertLessEqual(set(os.listdir(self.place)), {"map.db"})
            if not changed:
                self.assertRegex(done.stderr, message)
                failures += 1
        self.assertGreater(failures, 0)

    def check_full_disk(self, **settings):
        self.check_failures(None, 1, "disk is full|No space left", **settings)

    def test_killed_making_a_new_file(self):
        self.check_kills()

    def test_killed_in_rollback_mode(self):
        self.prepare("delete")
        self.check_kills()

    def test_killed_in_wal_mode(self):
        self.prepare("wal")
        self.check_kills()

    def test_killed_while_dropping(self):
        self.prepare("delete")
        self.check_kills(("drop", self.database))

    def test_disk_full_making_a_new_file(self):
        self.check_full_disk()

    def test_disk_full_in_rollback_mode(self):
        self.prepare("delete")
        self.check_full_disk()

    def test_disk_full_in_wal_mode(self):
        self.prepare("wal")
        self.check_full_disk()

    def test_disk_full_without_nameless_files(self):
        self.check_full_disk(FAULT_NO_TMPFILE="1")

    def test_disk_full_without_hard_links(self):
        self.check_full_disk(FAULT_NO_TMPFILE="1", FAULT_NO_LINKS="1")

    def test_interrupted(self):
        self.prepare("delete")
        self.check_failures(signal.SIGINT, -signal.SIGINT, "interrupted")

    def test_two_builds_that_create_the_same_file_both_land(self):
        environment = harness.tool_environment(LD_PRELOAD=str(self.faults), FAULT_STEP="0",
                                               FAULT_SIGNAL=str(signal.SIGSTOP.value))
        command = [harness.TOOL, "build", self.source, self.database, "--name", "slow", "--quiet"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, env=environment) as slow:
            try:
                os.waitpid(slow.pid, os.WUNTRACED)
                self.assertEqual(os.listdir(self.place), [])
                self.rebuild("--name", "quick")
            finally:
                slow.send_signal(signal.SIGCONT)
            self.assertEqual(slow.wait(), 0)
        self.assertEqual([index["name"] for index in harness.info(self.database)], ["quick", "slow"])


class Limits(Rebuild):
    def test_a_file_size_limit_is_an_error(self):
        done = self.rebuild(status=1, preexec_fn=capped(resource.RLIMIT_FSIZE, 9000))
        self.assertIn("File too large", done.stderr)
        self.assertEqual(os.listdir(self.place), [])

    @unittest.skipIf(harness.SANITIZED, "AddressSanitizer cannot start under a memory cap")
    def test_running_out_of_memory_is_an_error(self):
        before = self.prepare("delete")
        self.source.write_text(support.pillars(12))
        done = self.rebuild("--cell-size", "0.05", "--budget", "100%", status=1,
                            preexec_fn=capped(resource.RLIMIT_AS, 200 << 20))
        self.assertIn("out of memory", done.stderr)
        self.assertEqual(support.contents(self.database), before)

    def test_a_deleted_database_s_log_is_not_played_into_the_new_one(self):
        self.prepare("wal")
        connection = self.connect(self.database)
        connection.execute("DELETE FROM ehl_geometry")
        log = pathlib.Path(f"{self.database}-wal")
        stale = log.read_bytes()
        connection.close()
        self.database.unlink()
        log.write_bytes(stale)
        self.rebuild()
        harness.ehl("check", self.database)


class Locks(Rebuild):
    def lock(self, statement):
        self.before = self.prepare("delete")
        holder = self.connect(self.database)
        holder.executescript(statement)
        return holder

    def test_the_lock_is_needed_only_for_writing_and_is_waited_for(self):
        holder = self.lock("BEGIN IMMEDIATE; INSERT INTO notes VALUES (9, 'meanwhile')")
        process = self.start_rebuild("--workload", self.write("trips.csv", "4,0,6,0\n"))
        # The workload is reported once the index has been worked out, and the lock was ours all along.
        self.assertIn("workload rows", self.said_before_waiting(process))
        holder.execute("COMMIT")
        self.assertEqual(process.wait(), 0)
        self.assertEqual(support.rows(self.database, "SELECT body FROM notes WHERE id = 9"), [("meanwhile",)])
        self.assertAlmostEqual(harness.value(self.connect(self.database), support.ACROSS),
                               support.TALL_DISTANCE)

    def test_the_commit_waits_for_a_reader_who_keeps_the_old_index(self):
        holder = self.lock("BEGIN; SELECT * FROM notes")
        process = self.start_rebuild()
        self.said_before_waiting(process)
        self.assertEqual(harness.value(holder, support.ACROSS), 12)
        holder.execute("COMMIT")
        self.assertEqual(process.wait(), 0)

    def test_the_wait_ends(self):
        holder = self.lock("BEGIN IMMEDIATE")
        self.assertIn("locked", self.rebuild("--wait", "0.05", status=1).stderr)
        self.assertIn("locked", harness.ehl("drop", self.database, "--wait", "0", status=1).stderr)
        holder.execute("ROLLBACK")
        self.assertEqual(support.contents(self.database), self.before)

    def test_a_signal_ends_the_wait(self):
        holder = self.lock("BEGIN IMMEDIATE")
        process = self.start_rebuild("--wait", "500")
        self.said_before_waiting(process)
        process.terminate()
        self.assertEqual(process.wait(), -signal.SIGTERM)
        self.assertIn("interrupted", process.stderr.read())
        holder.execute("ROLLBACK")
        self.assertEqual(support.contents(self.database), self.before)
