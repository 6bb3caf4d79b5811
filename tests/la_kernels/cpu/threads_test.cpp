#include <atomic>
#include <map>
#include <random>
#include <stdexcept>
#include <thread>

#include "cpu/control_groups.hpp"
#include "cpu/processors.hpp"
#include "cpu/slot_table.hpp"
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

TEST_CASE("a thread that has led a team can end, and the next one has helpers again") {
  constexpr int kThreads = 3;
  for (int leader = 0; leader < 4; ++leader) {
    std::atomic<int> arrived = 0;
    std::thread([&] {
      Team(kThreads).run(Chunking(kThreads, 1), [&](const Chunk&) {
        for (++arrived; arrived < kThreads;) std::this_thread::yield();
      });
    }).join();
    CHECK(arrived == kThreads);
  }
}

TEST_CASE("chunks cover their range once, and follow the lengths of its rows") {
  constexpr la::Index kRows = 20'000;
  std::vector<la::Index> starts{0};
  for (la::Index row = 0; row < kRows; ++row)
    starts.push_back(starts.back() + (row < 100 ? 3000 : 2));
  const Chunking chunking(la::Range(kRows, GENERATE(1, 10) * starts.back(), starts.data()));
  la::Index next = 0;
  for (la::Index number = 0; number < chunking.count(); ++number) {
    const Chunk chunk = chunking.chunk(number, 0);
    REQUIRE(chunk.begin == std::exchange(next, chunk.end));
    REQUIRE(starts[chunk.end] - starts[chunk.begin] < 10'000);
  }
  CHECK(next == kRows);
}

TEST_CASE("a slot table numbers columns as they arrive, whether it hashes them or not") {
  la::cpu::SlotTable table(GENERATE(1, 1024));
  std::mt19937 random(1);
  for (const la::Index columns : {50, 3'000'000, 40'000, 3'000'000}) {
    for (const la::Index length : {10, 5000, 30, 700}) {
      std::vector<la::Index> row(length);
      for (la::Index& column : row)
        column = static_cast<la::Index>(random() % length * 1024 % columns);
      std::map<la::Index, la::Index> expected;
      table.clear(columns);
      bool agrees = true;
      table.insert(
          length, [&](la::Index i) { return row[i]; },
          [&](la::Index, la::Index column, la::Index slot) {
            agrees &= slot == std::ssize(expected) && expected.emplace(column, slot).second;
          },
          [&](la::Index i, la::Index slot) { agrees &= expected.at(row[i]) == slot; });
      for (const auto& [column, slot] : expected) agrees &= table.lookup()[column] == slot;
      CHECK(agrees);
      CHECK(table.lookup()[1] == la::kNone);
    }
  }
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
    write("sys/fs/cgroup/pod/job/memory.max", "max\n");
    CHECK(la::cpu::usable_memory(root / "") > 1'000'000);
    write("sys/fs/cgroup/pod/memory.max", "1000000\n");
    CHECK(la::cpu::usable_memory(root / "") == 1'000'000);
  }
  SECTION("version 1, where the container sees its own group as the top") {
    write("proc/self/cgroup", "5:cpuset:/other\n4:cpu,cpuacct:/docker/job\n3:memory:/docker/job\n");
    write("sys/fs/cgroup/memory/memory.limit_in_bytes", "4096\n");
    CHECK(la::cpu::usable_memory(root / "") == 4096);
    write("sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000\n");
    write("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1\n");
    CHECK(quota() == 0);
    write("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "50000\n");
    CHECK(quota() == 1);
  }
}

}  // namespace lacut::test
