# The libraries are headers alone. Each is linked into one folder of the build tree, because the
# system's include directory must never be on the WebAssembly include path.
set(BNNW_LIBRARY_HEADERS ${PROJECT_BINARY_DIR}/libraries)
file(MAKE_DIRECTORY ${BNNW_LIBRARY_HEADERS}/third_party)

function(bnnw_link_headers folder header link package)
  find_path(BNNW_${folder}_PARENT ${folder}/${header}
            PATHS /usr/include /usr/local/include /opt/homebrew/include
            PATH_SUFFIXES eigen3 NO_CMAKE_FIND_ROOT_PATH)
  if(NOT BNNW_${folder}_PARENT)
    message(FATAL_ERROR "${folder}/${header} was not found. Install it (on Debian: ${package}), "
                        "or set BNNW_${folder}_PARENT to the folder that holds ${folder}.")
  endif()
  file(CREATE_LINK ${BNNW_${folder}_PARENT}/${folder} ${BNNW_LIBRARY_HEADERS}/${link} SYMBOLIC)
endfunction()

bnnw_link_headers(Eigen Core Eigen libeigen3-dev)
bnnw_link_headers(tiny_dnn network.h tiny_dnn tiny-dnn)
# tiny-dnn's headers include these three.
bnnw_link_headers(cereal cereal.hpp cereal libcereal-dev)
bnnw_link_headers(rapidjson document.h rapidjson rapidjson-dev)
bnnw_link_headers(stb stb_image.h third_party/stb libstb-dev)
