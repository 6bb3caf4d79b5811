#include <atomic>
#include <stdexcept>
#include <thread>

#include "cpu/processors.hpp"
#include "cpu/team.hpp"
#include "support/catch.hpp"
#include "support/files.hpp"

namespace lacut::test {

using la::cpu::Chunk;
using la::cpu::Chunking;
using la::cpu::Team;

TEST_CASE("the other threads take over the chunks of one that is held up") {
  constexpr int kChunks = 64;
  std::atomic<int> done = 0;
  std::vector<int> calls(kChunks);
  Team(3).run(Chunking(kChunks, 1), [&](const Chunk& chunk) {
    while (chunk.number == 0 && done < kChunks - 1) std::this_thread::yield();
    ++calls[chunk.number];
    ++done;
  });
  CHECK(calls == std::vector<int>(kChunks, 1));
}

TEST_CASE("a team passes on an exception, and can then run again") {
  const Team team(4);
  const auto fail = [](const Chunk& chunk) {
    if (chunk.number == 37) throw std::runtime_error("planted");
  };
  CHECK_THROWS_WITH(team.run(Chunking(100, 1), fail), "planted");
  std::atomic<int> items = 0;
  team.run(Chunking(100, 7), [&](const Chunk& chunk) { items += chunk.end - chunk.begin; });
  CHECK(items == 100);
}

TEST_CASE("a container's quota is the tightest of its control groups, rounded up") {
  const Folder root;
  const auto write = [&](const std::string& name, std::string_view content) {
    std::filesystem::create_directories((root / name).parent_path());
    root.write(content, name);
  };
  const auto quota = [&] { return la::cpu::processor_quota(root / "").value_or(0); };
  CHECK(quota() == 0);
  SECTION("version 2") {
    write("proc/self/cgroup", "0::/pod/job\n");
    write("sys/fs/cgroup/pod/job/cpu.max", "max 100000\n");
    CHECK(quota() == 0);
    write("sys/fs/cgroup/pod/cpu.max", "250000 100000\n");
    CHECK(quota() == 3);
  }
  SECTION("version 1, where the container sees its own group as the top") {
    write("proc/self/cgroup", "5:cpuset:/other\n4:cpu,cpuacct:/docker/job\n");
    write("sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000\n");
    write("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1\n");
    CHECK(quota() == 0);
    write("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "50000\n");
    CHECK(quota() == 1);
  }
}

}  // namespace lacut::test
