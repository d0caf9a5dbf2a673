cmake_minimum_required(VERSION 3.20)
project(bnnw_example LANGUAGES CXX)

find_package(bnnw REQUIRED)

add_executable(example main.cpp)
target_link_libraries(example PRIVATE bnnw::bnnw)
