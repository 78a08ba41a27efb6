#include "whalefarm/store/hdf5.h"

#include <hdf5.h>

#include <algorithm>
#include <cstring>

#include "whalefarm/core/error.h"

namespace whalefarm::hdf5 {
namespace {

static_assert(std::is_same_v<hid_t, std::int64_t>);

// The innermost message on HDF5's error stack, cut down to the system's own words if it has them.
std::string last_error() {
  std::string message = "HDF5 gives no reason";
  const auto keep_first = [](unsigned depth, const H5E_error2_t* error, void* out) -> herr_t {
    if (depth == 0 && error->desc != nullptr) *static_cast<std::string*>(out) = error->desc;
    return 0;
  };
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, keep_first, &message);
  constexpr std::string_view kQuote = "error message = '";
  const std::size_t quote = message.find(kQuote);
  if (quote == std::string::npos) return message;
  const std::size_t start = quote + kQuote.size();
  return message.substr(start, message.find('\'', start) - start);
}

template <class T>
T check(T result) {
  if (result < 0) throw IoError("{}", last_error());
  return result;
}

void prepare_library() {
  // After a failed write, HDF5's clean-up at exit crashes.
  H5dont_atexit();
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
}

Handle access_list() {
  prepare_library();
  Handle list(H5Pcreate(H5P_FILE_ACCESS));
#if H5_VERSION_GE(1, 12, 1) || (H5_VERSION_GE(1, 10, 7) && !H5_VERSION_GE(1, 11, 0))
  // A file never changes once it has its name, and some file systems have no locks.
  check(H5Pset_file_locking(*list, false, true));
#endif
  return list;
}

Handle text_type(std::size_t width) {
  Handle type(H5Tcopy(H5T_C_S1));
  check(H5Tset_size(*type, width));
  check(H5Tset_cset(*type, H5T_CSET_UTF8));
  if (width != H5T_VARIABLE) check(H5Tset_strpad(*type, H5T_STR_NULLPAD));
  return type;
}

template <class T>
Handle type_of() {
  if constexpr (std::is_same_v<T, std::int64_t>) return Handle(H5Tcopy(H5T_NATIVE_INT64));
  if constexpr (std::is_same_v<T, std::uint64_t>) return Handle(H5Tcopy(H5T_NATIVE_UINT64));
  if constexpr (std::is_same_v<T, double>) return Handle(H5Tcopy(H5T_NATIVE_DOUBLE));
  if constexpr (std::is_same_v<T, LongText>) return text_type(H5T_VARIABLE);
  return Handle(H5Tvlen_create(H5T_NATIVE_DOUBLE));
}

Handle space_of(hsize_t size) { return Handle(H5Screate_simple(1, &size, nullptr)); }

Handle slice_of(const Handle& dataset, hsize_t start, hsize_t count) {
  Handle space(H5Dget_space(*dataset));
  check(H5Sselect_hyperslab(*space, H5S_SELECT_SET, &start, nullptr, &count, nullptr));
  return space;
}

Handle create_dataset(const Handle& file, const std::string& name, const Handle& type,
                      std::size_t first_count) {
  const hsize_t none = 0;
  const hsize_t unlimited = H5S_UNLIMITED;
  const hsize_t chunk = std::clamp<hsize_t>(first_count, 1, kChunk);
  const Handle space(H5Screate_simple(1, &none, &unlimited));
  const Handle links(H5Pcreate(H5P_LINK_CREATE));
  check(H5Pset_create_intermediate_group(*links, 1));
  const Handle layout(H5Pcreate(H5P_DATASET_CREATE));
  check(H5Pset_chunk(*layout, 1, &chunk));
  check(H5Pset_obj_track_times(*layout, false));
  const H5T_class_t kind = H5Tget_class(*type);
  if (kind != H5T_VLEN && check(H5Tis_variable_str(*type)) == 0) {
    // Counts and names shrink to almost nothing; doubles would cost much time for little.
    if (kind != H5T_FLOAT && H5Zfilter_avail(H5Z_FILTER_DEFLATE) > 0) {
      check(H5Pset_deflate(*layout, 1));
    }
    check(H5Pset_fletcher32(*layout));
  }
  // Without a cache a failed write shows at once, and not when the dataset is closed.
  const Handle access(H5Pcreate(H5P_DATASET_ACCESS));
  check(H5Pset_chunk_cache(*access, 0, 0, 1));
  return Handle(H5Dcreate2(*file, name.c_str(), *type, *space, *links, *layout, *access));
}

void write_scalar(const Handle& file, const char* name, const Handle& type, const void* value) {
  const Handle space(H5Screate(H5S_SCALAR));
  const Handle attribute(H5Acreate2(*file, name, *type, *space, H5P_DEFAULT, H5P_DEFAULT));
  check(H5Awrite(*attribute, *type, value));
}

bool read_scalar(const Handle& file, const char* name, const Handle& type, void* value) {
  if (check(H5Aexists(*file, name)) == 0) return false;
  const Handle attribute(H5Aopen(*file, name, H5P_DEFAULT));
  const Handle space(H5Aget_space(*attribute));
  return H5Sget_simple_extent_npoints(*space) == 1 && H5Aread(*attribute, *type, value) >= 0;
}

// Takes over text that HDF5 has allocated.
std::string adopt(char* text) {
  std::string result = text != nullptr ? text : "";
  H5free_memory(text);
  return result;
}

}  // namespace

Handle::Handle(std::int64_t id) : id_(check(id)) {}

Handle::~Handle() {
  if (id_ >= 0) H5Idec_ref(id_);
}

bool is_hdf5(const std::filesystem::path& path) {
#if H5_VERSION_GE(1, 12, 0)
  return check(H5Fis_accessible(path.c_str(), *access_list())) > 0;
#else
  prepare_library();
  return check(H5Fis_hdf5(path.c_str())) > 0;
#endif
}

Handle open_file(const std::filesystem::path& path) {
  return Handle(H5Fopen(path.c_str(), H5F_ACC_RDONLY, *access_list()));
}

Handle create_file(const std::filesystem::path& path) {
  const Handle access = access_list();
  // The oldest layout with checksums on its metadata.
  check(H5Pset_libver_bounds(*access, H5F_LIBVER_V18, H5F_LIBVER_V18));
  return Handle(H5Fcreate(path.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, *access));
}

void close_file(Handle file) {
  check(H5Fflush(*file, H5F_SCOPE_LOCAL));
  check(H5Fclose(file.release()));
}

void write_attribute(const Handle& file, const char* name, std::int64_t value) {
  write_scalar(file, name, type_of<std::int64_t>(), &value);
}

void write_attribute(const Handle& file, const char* name, const std::string& value) {
  const char* text = value.c_str();
  write_scalar(file, name, type_of<LongText>(), &text);
}

std::optional<std::int64_t> read_integer_attribute(const Handle& file, const char* name) {
  std::int64_t value = 0;
  if (!read_scalar(file, name, type_of<std::int64_t>(), &value)) return std::nullopt;
  return value;
}

std::optional<std::string> read_text_attribute(const Handle& file, const char* name) {
  char* text = nullptr;
  if (!read_scalar(file, name, type_of<LongText>(), &text)) return std::nullopt;
  return adopt(text);
}

Dataset::Dataset(const Handle& file, const std::string& name)
    : handle_(H5Dopen2(*file, name.c_str(), H5P_DEFAULT)) {
  const Handle space(H5Dget_space(*handle_));
  if (H5Sget_simple_extent_ndims(*space) != 1) throw IoError("{} is not one-dimensional", name);
  size_ = check(H5Sget_simple_extent_npoints(*space));
}

template <class T>
void Dataset::append(const Handle& file, const std::string& name, const std::vector<T>& values,
                     std::size_t width) {
  const auto fill = [&](const Handle& type, const void* data) {
    if (!is_open()) handle_ = create_dataset(file, name, type, values.size());
    write(*type, data, values.size());
  };
  if constexpr (std::is_arithmetic_v<T>) {
    fill(type_of<T>(), values.data());
  } else if constexpr (std::is_same_v<T, std::string>) {
    width = std::max<std::size_t>(width, 1);
    std::string block(width * values.size(), '\0');
    for (std::size_t i = 0; i < values.size(); ++i) values[i].copy(&block[i * width], width);
    fill(text_type(width), block.data());
  } else if constexpr (std::is_same_v<T, LongText>) {
    std::vector<const char*> texts(values.size());
    std::ranges::transform(values, texts.begin(), [](const T& item) { return item.text.c_str(); });
    fill(type_of<T>(), texts.data());
  } else {
    std::vector<hvl_t> lists(values.size());
    std::ranges::transform(values, lists.begin(), [](const T& list) {
      return hvl_t{list.size(), const_cast<double*>(list.data())};
    });
    fill(type_of<T>(), lists.data());
  }
}

template <class T>
std::vector<T> Dataset::read(std::size_t start, std::size_t count) const {
  if (start > size_ || count > size_ - start) throw IoError("a dataset is shorter than it must be");
  std::vector<T> values(count);
  if constexpr (std::is_arithmetic_v<T>) {
    read(*type_of<T>(), values.data(), start, count);
  } else if constexpr (std::is_same_v<T, std::string>) {
    const std::size_t width = H5Tget_size(*Handle(H5Dget_type(*handle_)));
    std::string block(width * count, '\0');
    read(*text_type(width), block.data(), start, count);
    for (std::size_t i = 0; i < count; ++i) {
      values[i].assign(&block[i * width], strnlen(&block[i * width], width));
    }
  } else if constexpr (std::is_same_v<T, LongText>) {
    std::vector<char*> texts(count);
    read(*type_of<T>(), texts.data(), start, count);
    for (std::size_t i = 0; i < count; ++i) values[i].text = adopt(texts[i]);
  } else {
    std::vector<hvl_t> lists(count);
    read(*type_of<T>(), lists.data(), start, count);
    for (std::size_t i = 0; i < count; ++i) {
      const auto* numbers = static_cast<const double*>(lists[i].p);
      values[i].assign(numbers, numbers + lists[i].len);
      H5free_memory(lists[i].p);
    }
  }
  return values;
}

void Dataset::write(std::int64_t type, const void* data, std::size_t count) {
  if (count == 0) return;
  const hsize_t extent = size_ + count;
  check(H5Dset_extent(*handle_, &extent));
  check(H5Dwrite(*handle_, type, *space_of(count), *slice_of(handle_, size_, count), H5P_DEFAULT,
                 data));
  size_ = extent;
}

void Dataset::read(std::int64_t type, void* data, std::size_t start, std::size_t count) const {
  if (count == 0) return;
  check(H5Dread(*handle_, type, *space_of(count), *slice_of(handle_, start, count), H5P_DEFAULT,
                data));
}

#define WHALEFARM_INSTANTIATE(T)                                                          \
  template void Dataset::append(const Handle&, const std::string&, const std::vector<T>&, \
                                std::size_t);                                             \
  template std::vector<T> Dataset::read(std::size_t, std::size_t) const

WHALEFARM_INSTANTIATE(std::int64_t);
WHALEFARM_INSTANTIATE(std::uint64_t);
WHALEFARM_INSTANTIATE(double);
WHALEFARM_INSTANTIATE(std::string);
WHALEFARM_INSTANTIATE(LongText);
WHALEFARM_INSTANTIATE(std::vector<double>);

}  // namespace whalefarm::hdf5
