// Checks the caller's options, and turns them into the settings of each stage. Only settings.cpp
// knows what `lossy`, `quality` and `effort` mean; no stage includes this file.
#pragma once

#include <gifsnug/encode.hpp>

#include "encode/frame/coding_settings.hpp"
#include "encode/lookahead/forecast.hpp"
#include "encode/palette/palette_settings.hpp"
#include "encode/plan/plan_settings.hpp"

namespace gifsnug::encoding {

/// Throws ErrorCode::bad_option.
void check_options(const EncodeOptions& options);

struct StageSettings {
  ForecastSettings forecast;
  PlanSettings plan;
  PaletteSettings palette;
  CodingSettings coding;
};

/// Checks the options first.
StageSettings stage_settings(const EncodeOptions& options);

/// The quality dial, both ways. A lambda past its ends gives the nearer one.
float lambda_for(double quality);
double quality_for(double lambda);

}  // namespace gifsnug::encoding
