// Prints the best time, in seconds, in which a warm JasperReports fills and exports a registry.
// Arguments: xls or pdf, a file of captions and rows with tabs between the cells, the repeats.

import java.io.ByteArrayOutputStream;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.*;
import net.sf.jasperreports.engine.*;
import net.sf.jasperreports.engine.data.JRMapCollectionDataSource;
import net.sf.jasperreports.engine.design.*;
import net.sf.jasperreports.engine.export.*;
import net.sf.jasperreports.export.*;

public class Jasper {
    static final int WIDTH = 72;

    public static void main(String[] arguments) throws Exception {
        boolean isPdf = arguments[0].equals("pdf");
        List<String> lines = Files.readAllLines(Path.of(arguments[1]));
        String[] captions = lines.get(0).split("\t"), first = lines.get(1).split("\t", -1);
        boolean[] isNumber = new boolean[captions.length];
        for (int i = 0; i < captions.length; i++) isNumber[i] = first[i].matches("[0-9.]+");
        List<Map<String, ?>> rows = new ArrayList<>();
        for (String line : lines.subList(1, lines.size())) {
            Map<String, Object> row = new HashMap<>();
            String[] cells = line.split("\t", -1);
            for (int i = 0; i < cells.length; i++)
                if (!cells[i].isEmpty()) row.put("c" + i, isNumber[i] ? new BigDecimal(cells[i]) : cells[i]);
            rows.add(row);
        }
        JasperReport report = JasperCompileManager.compileReport(design(captions, isNumber, isPdf));
        long best = Long.MAX_VALUE;
        for (int left = Integer.parseInt(arguments[2]); left > 0; left--) {
            long start = System.nanoTime();
            export(JasperFillManager.fillReport(report, new HashMap<>(), new JRMapCollectionDataSource(rows)), isPdf);
            best = Math.min(best, System.nanoTime() - start);
        }
        System.out.println(best / 1e9);
    }

    static JasperDesign design(String[] captions, boolean[] isNumber, boolean isPdf) throws JRException {
        JasperDesign design = new JasperDesign();
        design.setName("registry");
        design.setColumnWidth(WIDTH * captions.length);
        design.setPageWidth(WIDTH * captions.length + 40);
        design.setPageHeight(595);
        design.setIgnorePagination(!isPdf);
        JRDesignBand header = new JRDesignBand(), detail = new JRDesignBand();
        header.setHeight(60);
        detail.setHeight(20);
        for (int i = 0; i < captions.length; i++) {
            JRDesignField field = new JRDesignField();
            field.setName("c" + i);
            field.setValueClass(isNumber[i] ? BigDecimal.class : String.class);
            design.addField(field);
            JRDesignStaticText caption = new JRDesignStaticText();
            caption.setText(captions[i]);
            place(caption, i, header);
            JRDesignTextField cell = new JRDesignTextField();
            cell.setExpression(new JRDesignExpression("$F{c" + i + "}"));
            cell.setBlankWhenNull(true);
            if (isNumber[i]) cell.setPattern("#,##0.00");
            place(cell, i, detail);
        }
        design.setColumnHeader(header);
        ((JRDesignSection) design.getDetailSection()).addBand(detail);
        return design;
    }

    static void place(JRDesignTextElement element, int column, JRDesignBand band) {
        element.setX(column * WIDTH);
        element.setWidth(WIDTH);
        element.setHeight(band.getHeight());
        element.setFontName("DejaVu Sans");
        element.setFontSize(6f);
        element.getLineBox().getPen().setLineWidth(0.5f);
        band.addElement(element);
    }

    static void export(JasperPrint print, boolean isPdf) throws JRException {
        ByteArrayOutputStream stream = new ByteArrayOutputStream();
        if (isPdf) {
            JasperExportManager.exportReportToPdfStream(print, stream);
            return;
        }
        SimpleXlsReportConfiguration options = new SimpleXlsReportConfiguration();
        options.setDetectCellType(true);
        JRXlsExporter exporter = new JRXlsExporter();
        exporter.setConfiguration(options);
        exporter.setExporterInput(new SimpleExporterInput(print));
        exporter.setExporterOutput(new SimpleOutputStreamExporterOutput(stream));
        exporter.exportReport();
    }
}
