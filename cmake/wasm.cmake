# Of a template that both halves use, the linker keeps the first copy, which should be the fast one.
bnnw_add_program(bnnw-core $<TARGET_OBJECTS:bnnw> wasm/bindings.cpp ${cold_sources})
target_include_directories(bnnw-core SYSTEM PRIVATE ${BNNW_LIBRARY_HEADERS})
# The kernels are vectorised by hand, so -O3 gains no speed, and a smaller module is compiled sooner.
# Emscripten 3.1.6 takes these levels to mean no inlining at all, which is larger and far slower.
target_compile_options(bnnw-core PRIVATE -Oz -finline-functions)
target_compile_options(bnnw PRIVATE -Os -finline-functions)
target_link_options(bnnw-core PRIVATE
  -Oz --bind -msimd128 -mbulk-memory -fwasm-exceptions
  # Glue without eval or Node imports. Node hands it a compiled module through instantiateWasm.
  -sMODULARIZE -sEXPORT_ES6 -sENVIRONMENT=web,worker -sDYNAMIC_EXECUTION=0 -sFILESYSTEM=0
  -sALLOW_MEMORY_GROWTH -sMAXIMUM_MEMORY=4GB -sABORTING_MALLOC=0)

if(EMSCRIPTEN_VERSION VERSION_LESS 3.1.25)
  target_link_options(bnnw-core PRIVATE -sTOTAL_STACK=2MB)
else()
  target_link_options(bnnw-core PRIVATE -sSTACK_SIZE=2MB)
endif()

# Debian's Emscripten needs Debian's acorn, which a Node from elsewhere does not look for.
set_target_properties(bnnw-core PROPERTIES RULE_LAUNCH_LINK
  "\"${CMAKE_COMMAND}\" -E env \"NODE_PATH=/usr/share/nodejs:$ENV{NODE_PATH}\"")

# An engine optimises a whole function for one hot loop, so large ones slow the first call.
set(optimiser_flag -sBINARYEN_EXTRA_PASSES=--one-caller-inline-max-function-size=20)
# conda-forge pairs Emscripten 4 with Binaryen 117, which lacks flags that it passes above -O1.
if(EMSCRIPTEN_VERSION VERSION_GREATER_EQUAL 4)
  execute_process(COMMAND "${EMSCRIPTEN_ROOT_PATH}/em-config" BINARYEN_ROOT
                  OUTPUT_VARIABLE binaryen OUTPUT_STRIP_TRAILING_WHITESPACE)
  execute_process(COMMAND "${binaryen}/bin/wasm-opt" --help OUTPUT_VARIABLE binaryen_flags)
  if(binaryen_flags AND NOT binaryen_flags MATCHES "--enable-bulk-memory-opt")
    message(WARNING "The Binaryen in ${binaryen} is too old for this Emscripten, so the module will "
                    "be larger. Name version 121 or later in EM_BINARYEN_ROOT, and configure again.")
    set(optimiser_flag -O1)
  endif()
endif()
target_link_options(bnnw-core PRIVATE ${optimiser_flag})
