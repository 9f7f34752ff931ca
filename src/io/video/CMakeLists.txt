target_sources(gifsnug_io PRIVATE
  code_points.cpp
  ffmpeg_command.cpp
  ffmpeg_log.cpp
  ffmpeg_picture.cpp
  ffmpeg_run.cpp
  ffmpeg_text.cpp
  filter_graph.cpp
  open_video.cpp
  stated_size.cpp
  video_file.cpp
  video_source.cpp
  y4m.cpp
  yuv.cpp)
