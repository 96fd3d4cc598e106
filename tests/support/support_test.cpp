#include "harness/program.hpp"
#include "support/error.hpp"
#include "support/parameters.hpp"
#include "support/random.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

TEST(Random, IsSplitMix64) { EXPECT_EQ(Random(0).next(), 0xe220a8397b1dcdafU); }

TEST(Text, NumbersMustBeWholeTextsAndFinite) {
  EXPECT_EQ(parse_real(" +1.5e3 "), 1500);
  EXPECT_EQ(parse_integer("1e6"), 1'000'000);
  for (const char* bad : {"", "nan", "inf", "1e999", "1.5x", "0x10", "+-1"})
    EXPECT_FALSE(parse_real(bad)) << bad;
  for (const char* bad : {"1.5", "99999999999999999999"}) EXPECT_FALSE(parse_integer(bad)) << bad;
}

TEST(Text, FoldingIgnoresCaseAndNormalisation) {
  EXPECT_EQ(fold("BELE\u0301M"), fold("bel\u00e9m"));
  EXPECT_NE(fold("Belem"), fold("Bel\u00e9m"));
}

TEST(Text, PrintableSpellsOutControlCodes) {
  EXPECT_EQ(printable("a\x1b[31m\u009b\u202e\xff"), "a\\x1b[31m\\x9b\\u202e\ufffd");
  EXPECT_EQ(display_width("\u6771\u4eace\u0301"), 5U);
}

TEST(Value, ACopyThatChangesLeavesTheOriginalAlone) {
  const Row original = Row::record({{"a", 1}, {"b", Value::list({2, 3})}});
  Row copy = original;
  Value list = copy["b"];
  list.push(4);
  EXPECT_EQ(copy, original);
  copy.set("b", list);
  copy.set("c", copy);
  EXPECT_EQ(original.to_string(), "a=1,b=2 3");
  EXPECT_EQ(copy.to_string(), "a=1,b=2 3 4,c=a=1,b=2 3 4");
}

TEST(Settings, ParsesChecksAndLabels) {
  Settings settings({Parameter::integer("m", "", 1, 9).by_default(4), Parameter::flag("ttl", "")}, "mpss");
  EXPECT_THROW(Settings(settings).parse("m=10"), InputError);
  EXPECT_THROW(Settings(settings).parse("m"), InputError);
  EXPECT_THROW(Settings(settings).parse("m=1,m=2"), InputError);
  settings.parse("TTL");
  EXPECT_EQ(settings.to_row().to_string(), "m=4,ttl=true");
  EXPECT_EQ(settings.label(), "mpss:ttl");
}

}  // namespace
}  // namespace coppice
