#pragma once

#include <string>

namespace mega {

/// The flags with which the template plans as it comes.
inline constexpr const char* kTemplateCalendar =
    R"(--from "2027-01-04 08:00" --hours "Mon-Fri 08:00-16:00")";

/// The bytes of a small workbook with every sheet of a plant. Throws WriteError with `name` in it.
std::string plant_template(const std::string& name);

}  // namespace mega
