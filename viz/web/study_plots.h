#pragma once

#include <vector>

#include "sim/study/criteria.h"
#include "sim/study/solve.h"
#include "sim/study/sweep.h"
#include "viz/web/plot.h"

namespace millscape {

/// For each figure: lines, or for two long axes a map of colours, in a plot for each combination of any
/// further keys. If those are many, each key gets a plot of the figure's spread instead. A case's number is
/// its index plus 1.
std::vector<Plot> sweep_plots(const SweepGrid& sweep, const StudyRows& rows,
                              const std::vector<std::string>& figures, const std::vector<Limit>& limits);

/// The surface of each scene under its label, over one window and on one scale of colours.
/// A cut whose chatter runs away has none, and is left out.
std::vector<Plot> contact_sheet(const std::vector<std::pair<std::string, Scene>>& scenes);
/// Of each possible case.
std::vector<Plot> contact_sheet(const SceneSource& source, const SweepGrid& sweep, const StudyRows& rows);

std::vector<Plot> solution_plots(const std::string& name, const Solution& solution,
                                 const std::vector<Limit>& limits);

/// Each takes a document whose rows have been ranked. The first needs two objectives.
Plot front_plot(const Criteria& criteria, const Json& document);
std::vector<Plot> search_plots(const Criteria& criteria, const Json& document);

std::vector<Plot> histograms(const Json& rows, const std::vector<std::string>& figures,
                             const std::vector<Limit>& limits);

}  // namespace millscape
