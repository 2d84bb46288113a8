#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "sim/files/json.h"

namespace millscape {

/// A result as people read it, in the terminal or on a page. All of it is plain text.
struct Summary {
  struct Heading {
    std::string text;
  };
  /// What a reader must not miss. It says whether a limit is met, if there is one.
  struct Finding {
    std::string text;
    std::optional<bool> is_met;
  };
  struct Figure {
    std::string name;
    std::string value;
    std::string unit;
    std::string remark{};
  };
  using Figures = std::vector<Figure>;
  /// The first row holds the headings. A page marks each row that has "no" under "passes".
  using Rows = std::vector<std::vector<std::string>>;
  using Notes = std::vector<std::string>;
  /// A string is a paragraph.
  using Block = std::variant<Heading, Finding, Figures, Rows, Notes, std::string>;

  struct Column {
    std::string heading;
    std::string key;
    std::string format = "{:.4g}";
  };

  std::vector<Block> blocks;

  Summary& add(Block block);
  Summary& add(const Summary& other);
  /// Objects as the rows of a table.
  Summary& add_table(const Json& rows, const std::vector<Column>& columns);
  /// A document's `notes`, if it has any.
  Summary& add_notes(const Json& document);
  /// The same for its `warnings`. It is for a page: the terminal hears them as they arise.
  Summary& add_warnings(const Json& document);

  [[nodiscard]] std::string text() const;
};

/// A null is shown as a dash.
std::string value_text(const Json& value, const std::string& format = "{:.4g}");

}  // namespace millscape
